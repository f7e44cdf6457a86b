// Predicates that would let a wait pass whatever is emitted.
import { isAsymmetric } from '../../platform/kinds.js';
import { warn } from '../../platform/warn.js';
import { codedError } from '../../tools/errors.js';

export function warnOfIdleCheck(message: string): void {
  warn(message, { name: 'Warning', code: 'EMITPIPE_CANNOT_FAIL' });
}

/** `assert.throws` takes a class of errors. As a predicate it makes an error, which counts as a match. */
export function warnOfErrorClass(given: unknown): void {
  if (typeof given !== 'function' || !(given === Error || given.prototype instanceof Error)) return;
  const message = `The predicate ${given.name} is a class, which checks nothing. Give (error) => error instanceof ${given.name}.`;
  warnOfIdleCheck(message);
}

/** A matcher that is returned has not been asked, and would count as a match. */
export function assertIsVerdict(verdict: unknown): void {
  if (!verdict || (typeof verdict !== 'object' && typeof verdict !== 'function')) return;
  // A mock or a Proxy may answer to any key, so only own ones count.
  const has = (key: string) => Object.hasOwn(verdict, key);
  const isMatcher = (has('$$typeof') || has('test')) && isAsymmetric(verdict);
  if (!isMatcher && !has('_expectation')) return;
  const message = 'A predicate must not return a matcher. Give the matcher itself in its place';
  throw codedError(TypeError, 'ERR_INVALID_RETURN_VALUE', message);
}
