// Finds out, once a wait has timed out, whether it could have heard its event at all.
import type {
  AnyEmitter,
  EmitterState,
  Listener,
  Name,
  Selection,
} from '../../../types/internal.js';
import { storesAsGiven } from '../../core/listeners/add-entry.js';
import { isOurs } from '../../core/listeners/brand.js';
import { followerOf } from '../../core/listeners/entry.js';
import type { Group } from '../../tools/group.js';
import { isCutOff } from '../pipe/sources.js';

export interface Subscribed {
  emitter: AnyEmitter;
  awaited: Selection;
  listening: Group;
  /** The names among whose listeners it should stand. It has none unless it means to listen. */
  filedUnder: Name[] | undefined;
}

function hasLeftTable(wait: Subscribed, name: Name): boolean {
  const { emitter } = wait;
  if (!isOurs(emitter) && !storesAsGiven(emitter.on)) return hasNoListeners(emitter, name);
  const stored = (emitter as EmitterState)._events?.[name];
  const isOwn = (listener: Listener | undefined) => followerOf(listener) === (wait as object);
  return Array.isArray(stored) ? !stored.some(isOwn) : !isOwn(stored);
}

function hasNoListeners(emitter: AnyEmitter, name: Name): boolean {
  try {
    return Object(emitter).listenerCount(name) === 0;
  } catch {
    // It has no such method, and so there is no telling.
    return false;
  }
}

/** Called once a wait has subscribed. An override of `on` may have put it elsewhere. */
export function namesToWatch(wait: Subscribed, { place, patterns }: Selection): Name[] | undefined {
  if (wait.listening.ended) return undefined;
  if (place || patterns.length) return [];
  const { names } = wait.awaited;
  return storesAsGiven(wait.emitter.on) ? names : names.filter((name) => !hasLeftTable(wait, name));
}

export function describeRemoval(wait: Subscribed): string {
  const { emitter, listening, filedUnder } = wait;
  if (filedUnder && (listening.ended || filedUnder.some((name) => hasLeftTable(wait, name))))
    return '; the wait was removed from the emitter, as removeAllListeners() does';
  return isCutOff(emitter) ? '; the wait was removed from its source when a pipe was closed' : '';
}
