import type { WaitOptions } from '../../../types/features.js';
import type { Listener, Name } from '../../../types/internal.js';
import { pickOptions } from '../../core/listeners/options.js';
import { warnOfUnknownFilter } from '../../core/listeners/unknown-options.js';
import { isAsymmetric } from '../../platform/kinds.js';
import { assertObject, readNames } from '../../subscriptions/arguments.js';
import { assertAtLeast } from '../../tools/errors.js';
import { toPredicate } from './to-predicate.js';

export interface WaitSettings extends Pick<WaitOptions, 'signal'> {
  predicate?: Listener | undefined;
  label?: string | undefined;
  timeout: number;
  rejectOn: Name[];
  priority: number;
}

const DEFAULTS: WaitSettings = { timeout: Infinity, rejectOn: ['error'], priority: Infinity };

/** A predicate or a matcher stands for options that have only that. */
export function toOptions<Options>(given: unknown): Options {
  if (typeof given === 'function' || isAsymmetric(given)) return { predicate: given } as Options;
  assertObject(given, 'options');
  return given as Options;
}

/** `others` are the options that the caller reads itself. */
export function readWaitOptions(
  given: unknown,
  caller: string,
  others: string[],
  defaults = DEFAULTS,
): WaitSettings {
  if (given === undefined) return defaults;
  const options = toOptions<WaitOptions>(given);
  const picked = pickOptions(options, toPredicate(options.predicate));
  const { predicate, signal, label, priority = defaults.priority } = picked;
  const { timeout = defaults.timeout } = options;
  assertAtLeast(timeout, 0, 'options.timeout');
  const rejectOn = readNames(options.rejectOn ?? defaults.rejectOn, 'options.rejectOn');
  warnOfUnknownFilter(caller, options, [
    ...Object.keys(DEFAULTS),
    'predicate',
    'signal',
    'label',
    ...others,
  ]);
  return { predicate, signal, label, priority, timeout, rejectOn };
}
