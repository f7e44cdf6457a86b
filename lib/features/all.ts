import type { Unsubscribe } from '../../types/events.js';
import type { Emitter, Listener } from '../../types/internal.js';
import type { Abortable } from '../../types/options.js';
import { assertSignal, assertType } from '../platform/errors.js';
import { assertObject } from './arguments.js';
import { addObserver, OBSERVER } from './hooks.js';
import { subscribeOutsideTable } from './outside-table.js';

export function observeAll(
  emitter: Emitter,
  listener: Listener,
  options: Abortable = {},
): Unsubscribe {
  assertType(listener, 'function', 'listener');
  assertObject(options, 'options');
  const { signal } = options;
  assertSignal(signal);
  return subscribeOutsideTable(emitter, signal, () => addObserver(emitter, OBSERVER, listener));
}
