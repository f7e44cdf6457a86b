import type { EntryOptions } from '../../../types/internal.js';
import type { LabelledOptions, ListenerOptions } from '../../../types/options.js';
import { assertAtLeast, assertOption, assertSignal, invalidValue } from '../../tools/errors.js';
import { isPlainObject } from '../../tools/values.js';
import { warnOfMatcher, warnOfUnknownOptions } from './unknown-options.js';

const LISTENER_OPTIONS = [
  'priority',
  'predicate',
  'observe',
  'guard',
  'signal',
  'context',
  'label',
];

/** Checks the options that listeners and waits share, and returns a copy of them. */
export function pickOptions(
  given: Omit<ListenerOptions, 'label'> & LabelledOptions,
  predicate = given.predicate,
): ListenerOptions {
  const { priority, observe, signal, context } = given;
  if (priority !== undefined) assertAtLeast(priority, -Infinity, 'options.priority');
  assertOption(predicate, 'function', 'predicate');
  assertOption(observe, 'boolean', 'observe');
  assertSignal(signal);
  return { priority, predicate, observe, signal, context, label: readLabel(given) };
}

/** A label of another type is no error, since programs that pass one work. */
export function readLabel({ label }: LabelledOptions): string | undefined {
  return typeof label === 'string' ? label : undefined;
}

/**
 * Checks the third argument of `on` and its kin. What Node would ignore gives `undefined`.
 * A function of our own names the `flags` that it takes as well.
 */
export function readOptions(
  given: unknown,
  caller: string,
  flags?: ('once' | 'details')[],
): (EntryOptions & { details?: boolean }) | undefined {
  if (typeof given === 'function') return { predicate: given as () => unknown };
  if (typeof given === 'number' || typeof given === 'string') {
    assertAtLeast(given, -Infinity, 'priority');
    return { priority: given as number };
  }
  if (!isPlainObject(given)) {
    if (given !== undefined) warnOfMatcher(caller, given);
    return undefined;
  }
  const options: Record<string, unknown> = { ...pickOptions(given) };
  for (const flag of ['guard', ...(flags ?? [])]) {
    options[flag] = given[flag];
    assertOption(options[flag], 'boolean', flag);
  }
  if (options.observe) refuseGuard(options);
  warnOfUnknownOptions(caller, given, LISTENER_OPTIONS.concat(flags ?? []), !flags);
  return options;
}

/** For a listener that cannot stop its event. As a guard, it would let everything through. */
export function refuseGuard(options: EntryOptions | undefined): void {
  if (!options?.guard) return;
  throw invalidValue('options.guard', 'cannot be set on a listener that only observes');
}
