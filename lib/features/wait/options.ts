import type { WaitOptions } from '../../../types/features.js';
import type { Name } from '../../../types/internal.js';
import { pickOptions } from '../../core/listeners/options.js';
import { warnOfUnknownOptions } from '../../core/listeners/unknown-options.js';
import { assertObject, readNames } from '../../subscriptions/arguments.js';
import { assertAtLeast } from '../../tools/errors.js';

export interface WaitSettings extends Pick<WaitOptions, 'predicate' | 'signal'> {
  label?: string | undefined;
  timeout: number;
  rejectOn: Name[];
  priority: number;
}

const DEFAULTS: WaitSettings = { timeout: Infinity, rejectOn: ['error'], priority: Infinity };

/** `others` are the options that the caller reads itself. */
export function readWaitOptions(
  given: unknown,
  caller: string,
  others: string[],
  defaults = DEFAULTS,
): WaitSettings {
  if (given === undefined) return defaults;
  const options = (typeof given === 'function' ? { predicate: given } : given) as WaitOptions;
  assertObject(options, 'options');
  const { predicate, signal, label, priority = defaults.priority } = pickOptions(options);
  const { timeout = defaults.timeout } = options;
  assertAtLeast(timeout, 0, 'options.timeout');
  const rejectOn = readNames(options.rejectOn ?? defaults.rejectOn, 'options.rejectOn');
  warnOfUnknownOptions(caller, options, [
    ...Object.keys(DEFAULTS),
    'predicate',
    'signal',
    'label',
    ...others,
  ]);
  return { predicate, signal, label, priority, timeout, rejectOn };
}
