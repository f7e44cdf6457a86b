import type { ListenerOptions } from '../../../types/options.js';
import { assertAtLeast, assertOption, assertSignal } from '../../tools/errors.js';
import { isPlainObject } from '../../tools/values.js';

/** Checks the listener options among an object's properties, and returns a copy of them. */
export function pickOptions(given: ListenerOptions): ListenerOptions {
  const { priority, predicate, observe, signal, context } = given;
  if (priority !== undefined) assertAtLeast(priority, -Infinity, 'options.priority');
  assertOption(predicate, 'function', 'predicate');
  assertOption(observe, 'boolean', 'observe');
  assertSignal(signal);
  return { priority, predicate, observe, signal, context };
}

/** Checks the third argument of `on` and its kin. What Node would ignore gives `undefined`. */
export function readOptions(given: unknown): ListenerOptions | undefined {
  if (typeof given === 'function') return { predicate: given as () => unknown };
  if (typeof given === 'number' || typeof given === 'string') {
    assertAtLeast(given, -Infinity, 'priority');
    return { priority: given as number };
  }
  return isPlainObject(given) ? pickOptions(given) : undefined;
}
