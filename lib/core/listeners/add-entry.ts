// Adds an entry so that it keeps its options and can leave again, whatever has become of `on`.
import type { AnyEmitter, EmitterState, List, Listener, Name } from '../../../types/internal.js';
import type { Signal } from '../../../types/options.js';
import { Host } from '../../platform/events/host.js';
import { onNode } from '../../platform/on-node.js';
import { onAbort } from './abort.js';
import { isOurMethod, isOurs } from './brand.js';
import {
  createEntry,
  DEFAULT_PRIORITY,
  isGuard,
  priorityOf,
  removeAbortListener,
  removeEntry,
  unwrap,
} from './entry.js';
import { guardsInTables } from './hidden-guard.js';
import { placeIn, type Placement } from './list.js';
import { replace, storedListeners } from './table.js';

/** Adds an entry by calling `store`, and ties it to `signal`. */
export function addEntry(
  source: AnyEmitter,
  name: Name,
  entry: Listener,
  signal: Signal | undefined,
  store: () => void,
): void {
  if (onNode && isGuard(entry)) guardsInTables.add(entry);
  if (!signal) return store();
  if (signal.aborted) return;
  const leave = () => removeEntry(source, name, entry);
  const removeOwn = onAbort(signal, leave, priorityOf(entry));
  const removeInner = entry._entry!.removeAbortListener;
  entry._entry!.removeAbortListener = () => {
    removeOwn();
    removeInner?.();
  };
  try {
    store();
  } catch (error) {
    removeAbortListener(entry);
    throw error;
  }
  // A 'newListener' handler may have aborted before the entry was there to remove.
  if (signal.aborted) leave();
}

/** Whether this is our method or Node's, which store just what they are given. */
export function storesAsGiven(method: unknown): boolean {
  return method === Host.prototype.on || isOurMethod(method);
}

/** Calls `on` or `prependListener`. A tracer's will store a wrapper. Returns what was stored. */
export function addThrough(
  source: AnyEmitter,
  name: Name,
  entry: Listener,
  placement: Placement,
): Listener {
  const method = placement === 'first' ? 'prependListener' : 'on';
  if (storesAsGiven(source[method])) {
    source[method]!(name, entry);
    return entry;
  }

  const look = onNode ? lookAt(source, name, placement) : () => listenersOf(source, name);
  const known = new Set(look());
  source[method]!(name, entry);
  const added = look().filter((stored) => !known.has(stored));
  const isEntry = (stored: Listener) => stored === entry || stored._entry?.callback === entry;
  if (!added.length || added.some(isEntry)) return added.find(isEntry) ?? entry;

  const wrapper = added.at(-1)!;
  const stored = isOurs(source) ? standIn(source, name, entry, wrapper, placement) : wrapper;
  entry._entry!.removeWrapped = () => {
    if (isOurMethod(source.removeListener)) return source.removeListener(name, stored);
    // A tracer that has wrapped this too goes by the function that it was given.
    source.removeListener(name, entry);
    if (listenersOf(source, name).includes(stored)) source.removeListener(name, wrapper);
  };
  // An `on` that replays the latest event has fired a `once` already.
  if (entry._entry!.removed) entry._entry!.removeWrapped();
  return stored;
}

/** From this length on, to compare whole lists would make adding quadratic. */
const LONG_LIST = 64;

/** Returns a way to see an event's listeners, or of a long list those where a new one would stand. */
function lookAt(source: AnyEmitter, name: Name, placement: Placement): () => Listener[] {
  const stored = () => ((source as EmitterState)._events?.[name] ?? []) as List;
  const { length } = stored();
  if (!(length >= LONG_LIST)) return () => listenersOf(source, name);
  return () => {
    const list = stored();
    if (list.length < length) return [];
    const index = placeIn(list, DEFAULT_PRIORITY, placement) - (placement === 'last' ? 1 : 0);
    return [list[index] ?? list[0], list[0], list.at(-1)!];
  };
}

/** What any emitter shows of its stored listeners. */
export function listenersOf(source: AnyEmitter, name: Name): Listener[] {
  if (isOurs(source)) return storedListeners(source, name);
  const listeners = (source.rawListeners ?? source.listeners)?.call?.(source, name);
  return Array.isArray(listeners) ? listeners : [];
}

/** Puts in the wrapper's place an entry that calls it, and has the options of the one inside it. */
function standIn(
  emitter: EmitterState,
  name: Name,
  entry: Listener,
  wrapper: Listener,
  placement: Placement,
): Listener {
  const outer = createEntry(emitter, name, wrapper, {});
  const { options, priority, observe } = entry._entry!;
  Object.assign(outer._entry!, { options, priority, observe });
  outer._entry!.removeAbortListener = () => [entry, wrapper].forEach(removeAbortListener);
  outer.listener = unwrap(entry);
  replace(emitter, name, wrapper, outer, placement);
  return outer;
}
