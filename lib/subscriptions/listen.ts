// Listening with options, on an emitter of any package.
import type {
  AnyEmitter,
  EmitterState,
  EntryOptions,
  Listener,
  Name,
} from '../../types/internal.js';
import { addEntry, addThrough } from '../core/listeners/add-entry.js';
import { isOurMethod } from '../core/listeners/brand.js';
import { createEntry, removeEntry } from '../core/listeners/entry.js';
import { Host } from '../platform/events/host.js';
import { listen } from '../tools/as-emitter.js';

/** Listens through an entry of its own, so that undoing it removes this subscription alone. */
export function listenWith(
  source: AnyEmitter,
  name: Name,
  listener: Listener,
  options: EntryOptions,
) {
  const entry = createEntry(source, name, listener, options);
  addEntry(source, name, entry, options, () => addThrough(source, name, entry, 'last'));
  return () => removeEntry(source, name, entry);
}

/** Listens to an emitter or an EventTarget with a function of our own, which is an entry already. */
export function listenAs(source: AnyEmitter, name: Name, entry: Listener): () => void {
  if (!source?.on) return listen(source, name, entry);
  addThrough(source, name, entry, 'last');
  return () => removeEntry(source, name, entry);
}

/** Listens to an emitter or an EventTarget without setting off its leak warning. */
export function listenUncounted(source: AnyEmitter, name: Name, entry: Listener): () => void {
  if (isOurMethod(source.on)) return listenAs(source, name, entry);
  const restoreLimit = liftLimit(source as EmitterState);
  try {
    return listenAs(source, name, entry);
  } finally {
    restoreLimit?.();
  }
}

function liftLimit(source: EmitterState): (() => void) | undefined {
  if ('_maxListeners' in source) {
    const limit = source._maxListeners;
    source._maxListeners = 0;
    return () => void (source._maxListeners = limit);
  }
  if (typeof EventTarget === 'undefined' || !(source instanceof EventTarget)) return undefined;
  const limit = Host.getMaxListeners(source);
  Host.setMaxListeners(0, source);
  return () => Host.setMaxListeners(limit, source);
}
