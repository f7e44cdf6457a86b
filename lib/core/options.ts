import type { ListenerOptions } from '../../types/options.js';
import { assertAtLeast, assertOption, assertSignal } from '../platform/errors.js';
import { isPlainObject } from './rules.js';

/** Checks the third argument of `on` and its kin. What Node would ignore gives `undefined`. */
export function readOptions(given: unknown): ListenerOptions | undefined {
  if (typeof given === 'function') return { predicate: given as () => unknown };
  if (typeof given === 'number' || typeof given === 'string') {
    assertAtLeast(given, -Infinity, 'priority');
    return { priority: given as number };
  }
  if (!isPlainObject(given)) return undefined;
  if (given.priority !== undefined) assertAtLeast(given.priority, -Infinity, 'options.priority');
  assertOption(given.predicate, 'function', 'predicate');
  assertOption(given.observe, 'boolean', 'observe');
  assertSignal(given.signal);
  return given;
}
