import type { Unsubscribe } from '../../types/events.js';
import type { EmitterState, Listener } from '../../types/internal.js';
import type { LabelledOptions } from '../../types/options.js';
import { readLabel } from '../core/listeners/options.js';
import { warnOfUnknownOptions } from '../core/listeners/unknown-options.js';
import { assertObject } from '../subscriptions/arguments.js';
import { everyEvent } from '../subscriptions/hooks.js';
import { listen } from '../subscriptions/listen.js';
import { toUnsubscribe } from '../subscriptions/unsubscribe.js';
import { assertSignal, assertType } from '../tools/errors.js';

export function all(
  this: EmitterState,
  listener: Listener,
  options: LabelledOptions = {},
): Unsubscribe {
  assertType(listener, 'function', 'listener');
  assertObject(options, 'options');
  warnOfUnknownOptions('all', options, ['signal', 'label']);
  const { signal } = options;
  assertSignal(signal);
  const label = readLabel(options);
  return toUnsubscribe(listen(this, everyEvent('observer'), { listener, signal, label }));
}
