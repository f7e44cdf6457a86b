// The one way in which our features subscribe, on an emitter of any package or an EventTarget.
import type { AnyEmitter, EmitterState, Selection, Subscriber } from '../../types/internal.js';
import { changeSettings, isMetaEvent } from '../core/dispatch/settings.js';
import { onAbort } from '../core/listeners/abort.js';
import { isOurs } from '../core/listeners/brand.js';
import { refuseGuard } from '../core/listeners/options.js';
import { refuseOlder } from '../core/listeners/release.js';
import { onNode } from '../platform/on-node.js';
import { Group } from '../tools/group.js';
import { entryMaker } from './entry-maker.js';
import { addToTable } from './table.js';

/** Has a subscriber hear each selected event once. Returns the way to end `group`, which holds it. */
export function listen(
  source: AnyEmitter,
  events: Selection,
  subscriber: Subscriber,
  group = new Group(),
): () => void {
  const end = () => group.end();
  const { signal } = subscriber;
  if (subscriber.guard && (!isOurs(source) || events.names.some(isMetaEvent)))
    refuseGuard(subscriber);
  if (onNode && subscriber.guard) refuseOlder(source as EmitterState, 'a guard');
  if (signal?.aborted) return end;
  const entryFor = entryMaker(source, events, subscriber, group);
  const place = events.place ?? events.patterns[0]?.listen;
  try {
    if (!place) {
      for (const name of events.names)
        group.keep(() => addToTable(source, name, entryFor(name), signal));
      return end;
    }
    // The table would see to these two by itself.
    if (signal) group.keep(() => onAbort(signal, end));
    if (isOurs(source) && !subscriber.permanent) group.keep(() => removeWithAll(source, end));
    group.keep(() => place(source, events, entryFor, end));
    return end;
  } catch (error) {
    end();
    throw error;
  }
}

/** Calls `remover` on `removeAllListeners()`, until the returned function is called. */
function removeWithAll(emitter: EmitterState, remover: () => void): () => void {
  if (!emitter._emitpipe?.removers) changeSettings(emitter, { removers: new Set() });
  const removers = emitter._emitpipe!.removers!.add(remover);
  return () => removers.delete(remover);
}
