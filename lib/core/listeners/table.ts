// Node's storage layout: `_events[name]` is one listener or an array of them. Other code reads
// and rewrites it, so it is the only record of who listens.
import type { EmitterState, List, Listener, Name, Table } from '../../../types/internal.js';
import { Host } from '../../platform/events/host.js';
import { showBriefly } from '../../platform/inspect.js';
import { warn } from '../../platform/warn.js';
import { forgetListener } from '../compiled/hot-list.js';
import { matches, removeAbortListener, unwrap } from './entry.js';
import { copyOf, findListener, type Placement, withListener, without } from './list.js';

export function resetTable(emitter: EmitterState): Table {
  const table = { __proto__: null } as unknown as Table;
  emitter._events = table;
  emitter._eventsCount = 0;
  return table;
}

/** A copy of an event's stored listeners, in running order. */
export function storedListeners(emitter: EmitterState, name: Name): Listener[] {
  const stored = emitter._events?.[name];
  if (typeof stored === 'function') return [stored];
  return stored ? copyOf(stored) : [];
}

export function storedNames(emitter: EmitterState): (string | symbol)[] {
  const table = emitter._events ?? {};
  return Reflect.ownKeys(table).filter((name) => table[name]);
}

// `add` and `remove` hand all but their commonest case on, to stay small enough for V8 to inline.
export function add(
  emitter: EmitterState,
  name: Name,
  added: Listener,
  placement: Placement,
): void {
  let table = emitter._events;
  if (table === undefined || table.newListener !== undefined) {
    table = announce(emitter, name, added);
  }
  const stored = table[name];
  if (stored === undefined) {
    table[name] = added;
    emitter._eventsCount++;
    return;
  }
  const list = withListener(stored, added, placement);
  if (list !== stored) table[name] = list;
  const limit = emitter._maxListeners ?? Host.defaultMaxListeners;
  if (list.length > limit && limit > 0 && !list.warned && isCounted(added)) {
    checkForLeak(emitter, name, list, limit);
  }
}

/** Returns the table to add to, which a 'newListener' handler may have replaced. */
function announce(emitter: EmitterState, name: Name, added: Listener): Table {
  if (emitter._events?.newListener) emitter.emit('newListener', name, unwrap(added));
  return emitter._events ?? resetTable(emitter);
}

export function remove(emitter: EmitterState, name: Name, listener: Listener): void {
  const table = emitter._events;
  if (table === undefined) return;
  const stored = table[name];
  let removed: Listener | undefined;
  if (typeof stored === 'function') {
    if (!matches(stored, listener)) return;
    removed = stored;
    dropEvent(emitter, name);
  } else {
    removed = stored && removeFromList(emitter, name, stored, listener);
    if (removed === undefined) return;
  }
  removeAbortListener(removed);
  if (table.removeListener !== undefined) emitter.emit('removeListener', name, unwrap(removed));
}

function removeFromList(emitter: EmitterState, name: Name, list: List, listener: Listener) {
  const index = findListener(list, listener);
  if (index < 0) return undefined;
  const removed = list[index];
  if (list.length === 2) emitter._events![name] = list[1 - index];
  else if (list.length === 1) dropEvent(emitter, name);
  else {
    const rest = without(list, index);
    if (rest === list) forgetListener(list, removed);
    else emitter._events![name] = rest;
  }
  return removed;
}

/** Swaps one listener for another, which goes by its own priority. No meta event tells of it. */
export function replace(
  emitter: EmitterState,
  name: Name,
  old: Listener,
  added: Listener,
  placement: Placement,
): void {
  const stored = emitter._events![name]!;
  if (typeof stored === 'function') emitter._events![name] = added;
  else {
    const rest = without(stored, stored[0] === old ? 0 : stored.lastIndexOf(old));
    emitter._events![name] = withListener(rest, added, placement);
  }
}

export function dropEvent(emitter: EmitterState, name: Name): void {
  emitter._eventsCount--;
  if (emitter._eventsCount === 0) resetTable(emitter);
  else delete emitter._events![name];
}

function isCounted(stored: Listener): boolean {
  return !stored._entry?.options.uncounted;
}

function checkForLeak(emitter: EmitterState, type: Name, list: List, limit: number): void {
  const count = list.filter(isCounted).length;
  if (count <= limit) return;
  list.warned = true;
  warnOfLeak(emitter, type, count, limit);
}

export function warnOfLeak(emitter: object, type: Name, count: number, limit: number): void {
  const message =
    `Possible EventEmitter memory leak detected. ${count} ${String(type)} listeners added to ` +
    `${showBriefly(emitter)}. MaxListeners is ${limit}. Use emitter.setMaxListeners() to increase limit`;
  warn(message, { name: 'MaxListenersExceededWarning', emitter, type, count });
}
