import type { Unsubscribe } from '../../types/events.js';
import type { EmitterState, EntryOptions, Listener } from '../../types/internal.js';
import type { Abortable } from '../../types/options.js';
import { assertObject } from '../subscriptions/arguments.js';
import { addHook } from '../subscriptions/hooks.js';
import { subscribeOutsideTable } from '../subscriptions/outside-table.js';
import { assertSignal, assertType } from '../tools/errors.js';

export function observeAll(
  emitter: EmitterState,
  before: Listener,
  { signal, onRun }: EntryOptions,
) {
  return subscribeOutsideTable(emitter, signal, () =>
    addHook(emitter, { kind: 'observer', before, onRun }),
  );
}

export function all(this: EmitterState, listener: Listener, options: Abortable = {}): Unsubscribe {
  assertType(listener, 'function', 'listener');
  assertObject(options, 'options');
  const { signal } = options;
  assertSignal(signal);
  return observeAll(this, listener, { signal });
}
