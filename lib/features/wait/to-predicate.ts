import type { Expectation, Listener } from '../../../types/internal.js';
import { show } from '../../platform/inspect.js';
import { askMatcher, isAsymmetric } from '../../platform/kinds.js';
import { onNode } from '../../platform/on-node.js';
import { warn } from '../../platform/warn.js';
import { codedError } from '../../tools/errors.js';

/** Makes a predicate of a test runner's matcher, and gives anything else as it is. */
export function toPredicate<Other>(given: Other): Other | Listener {
  if (onNode) warnOfErrorClass(given);
  if (typeof given === 'function' || !isAsymmetric(given)) return given;
  const predicate = (first: unknown) => askMatcher(given, first);
  if (!onNode) return predicate;
  const expectation: Expectation = {
    nearer: (args) => args,
    tell: (last) =>
      `; it expected ${show([given])}${last ? `, and the last was ${show(last)}` : ''}`,
  };
  return Object.assign(predicate, { _expectation: expectation });
}

/** `assert.throws` takes a class of errors. As a predicate it makes an error, which counts as a match. */
function warnOfErrorClass(given: unknown): void {
  if (typeof given !== 'function' || !(given === Error || given.prototype instanceof Error)) return;
  const message = `The predicate ${given.name} is a class, which checks nothing. Give (error) => error instanceof ${given.name}.`;
  warn(message, { name: 'Warning', code: 'EMITPIPE_CANNOT_FAIL' });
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
