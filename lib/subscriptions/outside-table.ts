import type { Unsubscribe } from '../../types/events.js';
import type { EmitterState } from '../../types/internal.js';
import type { Signal } from '../../types/options.js';
import { changeSettings } from '../core/dispatch/settings.js';
import { onAbort } from '../core/listeners/abort.js';
import { collect } from './unsubscribe.js';

/** Calls `remover` on `removeAllListeners()`, until the returned function is called. */
export function removeWithAll(emitter: EmitterState, remover: () => void): () => void {
  if (!emitter._emitpipe?.removers) changeSettings(emitter, { removers: new Set() });
  const removers = emitter._emitpipe!.removers!.add(remover);
  return () => removers.delete(remover);
}

/** Makes a subscription that `_events` does not hold end on an abort and on `removeAllListeners()`. */
export function subscribeOutsideTable(
  emitter: EmitterState,
  signal: Signal | undefined,
  subscribe: (end: Unsubscribe) => () => void,
): Unsubscribe {
  return collect((group, end) => {
    if (signal?.aborted) return;
    if (signal) group.keep(() => onAbort(signal, end));
    group.keep(() => subscribe(end));
    group.keep(() => removeWithAll(emitter, end));
  });
}
