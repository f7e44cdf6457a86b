// Finds out, once a wait has timed out, whether it could have heard its event at all.
import type { AnyEmitter, EmitterState, Listener, Name } from '../../../types/internal.js';
import { storesAsGiven } from '../../core/listeners/add-entry.js';
import { isOurs } from '../../core/listeners/brand.js';
import { followerOf } from '../../core/listeners/entry.js';
import type { Group } from '../../tools/group.js';
import { isCutOff } from '../pipe/sources.js';

export interface Subscribed {
  emitter: AnyEmitter;
  listening: Group;
  /** The names among whose listeners it should stand. It has none unless it means to listen. */
  filedUnder: Name[] | undefined;
}

/** What cannot be told is taken to be there. */
function hasLeftTable(wait: Subscribed, name: Name): boolean {
  const { emitter } = wait;
  if (!isOurs(emitter) && !storesAsGiven(emitter.on))
    return Object(emitter).listenerCount?.(name) === 0;
  const stored = (emitter as EmitterState)._events?.[name];
  const isOwn = (listener: Listener | undefined) => followerOf(listener) === (wait as object);
  return Array.isArray(stored) ? !stored.some(isOwn) : !isOwn(stored);
}

export function describeRemoval(wait: Subscribed): string {
  const { emitter, listening, filedUnder } = wait;
  if (filedUnder && (listening.ended || filedUnder.some((name) => hasLeftTable(wait, name))))
    return '; the wait was removed from the emitter, as removeAllListeners() does';
  return isCutOff(emitter) ? '; the wait was removed from its source when a pipe was closed' : '';
}
