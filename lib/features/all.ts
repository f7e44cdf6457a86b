import type { Unsubscribe } from '../../types/events.js';
import type { Emitter, Listener } from '../../types/internal.js';
import type { Abortable } from '../../types/options.js';
import { onAbort } from '../core/abort.js';
import { assertSignal, assertType } from '../platform/errors.js';
import { assertObject } from './arguments.js';
import { addObserver, OBSERVER, removeWithAll } from './hooks.js';
import { collect } from './unsubscribe.js';

export function observeAll(
  emitter: Emitter,
  listener: Listener,
  options: Abortable = {},
): Unsubscribe {
  assertType(listener, 'function', 'listener');
  assertObject(options, 'options');
  const { signal } = options;
  assertSignal(signal);
  return collect((keep, end) => {
    if (signal?.aborted) return;
    if (signal) keep(() => onAbort(signal, end));
    keep(() => addObserver(emitter, OBSERVER, listener));
    keep(() => removeWithAll(emitter, end));
  });
}
