import type { Expectation } from '../../../types/internal.js';
import type { ExpectedArgs, MatchingPredicate } from '../../../types/matching.js';
import { showInFull } from '../../platform/inspect.js';
import { describeDifference, likenessOf } from './differences.js';
import { argsMatch } from './is-match.js';

function expectationFor(expected: unknown[]): Expectation {
  return {
    nearer(args, nearest = args) {
      const isNearer =
        nearest === args || likenessOf(expected, args) >= likenessOf(expected, nearest);
      return isNearer ? args : nearest;
    },
    tell(nearest) {
      const wanted = `; it expected ${showInFull(expected)}`;
      if (!nearest) return wanted;
      const difference = describeDifference(expected, nearest);
      return `${wanted}, and the nearest was ${showInFull(nearest)}${difference}`;
    },
  };
}

/**
 * A predicate that compares each item with the arg at its place. A plain object matches any object
 * that has its keys with matching values, and a matcher of Jest, Vitest or sinon is asked.
 * @example
 * await waitFor(shop, 'paid', matching({ id: 7 }));
 */
export function matching<Args = unknown[]>(
  ...expected: NoInfer<ExpectedArgs<Args>>
): MatchingPredicate<Args>;
export function matching(...expected: unknown[]): unknown {
  const predicate = (...args: unknown[]) => argsMatch(expected, args);
  return Object.defineProperty(predicate, '_expectation', { value: expectationFor(expected) });
}
