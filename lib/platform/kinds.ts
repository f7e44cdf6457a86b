// Tells values apart in any realm: a test runner's sandbox has classes of its own.
import type { AsymmetricMatcher } from '../../types/matching.js';

/** Such as `'Object'`, `'Array'`, `'Map'` or `'Error'`. */
export function classTagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isMapOrSet(value: unknown): value is Map<unknown, unknown> | Set<unknown> {
  const tag = classTagOf(value);
  return tag === 'Map' || tag === 'Set';
}

/** The method that gives the verdict of a matcher of Jest or Vitest, or of one of sinon. */
function verdictMethodOf(value: unknown): (value: unknown, testers: unknown) => unknown {
  const { asymmetricMatch, test, and } = Object(value);
  return asymmetricMatch ?? (and && test);
}

export function isAsymmetric(value: unknown): value is AsymmetricMatcher {
  return typeof verdictMethodOf(value) === 'function';
}

export function askMatcher(matcher: AsymmetricMatcher, value: unknown): unknown {
  // Without these, Vitest's matchers take any two sets or maps for equal.
  const context = Object(matcher).getMatcherContext?.();
  const testers = context && [...context.customTesters, context.utils.iterableEquality];
  return verdictMethodOf(matcher).call(matcher, value, testers);
}

export function enumerableKeysOf(value: object): (string | symbol)[] {
  const isEnumerable = (key: symbol) => Object.prototype.propertyIsEnumerable.call(value, key);
  return [...Object.keys(value), ...Object.getOwnPropertySymbols(value).filter(isEnumerable)];
}
