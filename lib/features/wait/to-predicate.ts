import type { Expectation, Listener } from '../../../types/internal.js';
import { show } from '../../platform/inspect.js';
import { askMatcher, isAsymmetric } from '../../platform/kinds.js';
import { onNode } from '../../platform/on-node.js';
import { warnOfErrorClass } from './idle-predicates.js';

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
