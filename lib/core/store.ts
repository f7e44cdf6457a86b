// Node's storage layout: `_events[name]` is one listener or an array of them. Other code reads
// and rewrites it, so it is the only record of who listens.
import type { Emitter, List, Listener, Name, Table } from '../../types/internal.js';
import { Host, warn } from '../platform/host.js';
import { show } from '../platform/inspect.js';
import { debugging, noteOrigin } from './debug.js';
import { matches, release, unwrap } from './entry.js';
import { forgetListener } from './fast-tier.js';
import { findListener, withListener, without } from './list.js';

// Inherits nothing, like `Object.create(null)`, but is smaller and much quicker to make.
export const Events = function () {} as unknown as { new (): Table; prototype: object };
Events.prototype = Object.create(null);

export function resetTable(emitter: Emitter): Table {
  const table = (emitter._events = new Events());
  emitter._eventsCount = 0;
  return table;
}

/** A copy of an event's stored listeners, in running order. */
export function storedListeners(emitter: Emitter, name: Name): Listener[] {
  const stored = emitter._events?.[name];
  return typeof stored === 'function' ? [stored] : stored ? stored.slice() : [];
}

export function storedNames(emitter: Emitter): (string | symbol)[] {
  const table = emitter._events ?? {};
  return Reflect.ownKeys(table).filter((name) => table[name]);
}

// `add` and `remove` hand all but their commonest case on, to stay small enough for V8 to inline.
export function add(emitter: Emitter, name: Name, added: Listener, prepend?: boolean): void {
  let table = emitter._events;
  if (table === undefined || table.newListener !== undefined || debugging) {
    table = announce(emitter, name, added);
  }
  const stored = table[name];
  if (stored === undefined) {
    table[name] = added;
    emitter._eventsCount++;
    return;
  }
  const list = withListener(stored, added, prepend);
  if (list !== stored) table[name] = list;
  const limit = emitter._maxListeners ?? Host.defaultMaxListeners;
  if (list.length > limit && limit > 0 && !list.warned) warnOfLeak(emitter, name, list, limit);
}

/** Returns the table to add to, which a 'newListener' handler may have replaced. */
function announce(emitter: Emitter, name: Name, added: Listener): Table {
  noteOrigin(emitter, name, added);
  if (emitter._events?.newListener) emitter.emit('newListener', name, unwrap(added));
  return emitter._events ?? resetTable(emitter);
}

export function remove(emitter: Emitter, name: Name, listener: Listener): void {
  const table = emitter._events;
  if (table === undefined) return;
  const stored = table[name];
  let removed: Listener | undefined;
  if (typeof stored === 'function') {
    if (!matches(stored, listener)) return;
    removed = stored;
    dropEvent(emitter, name);
  } else {
    removed = stored && removeFromList(emitter, table, name, stored, listener);
    if (removed === undefined) return;
  }
  release(removed);
  if (table.removeListener !== undefined) emitter.emit('removeListener', name, unwrap(removed));
}

function removeFromList(
  emitter: Emitter,
  table: Table,
  name: Name,
  stored: List,
  listener: Listener,
) {
  const index = findListener(stored, listener);
  if (index < 0) return undefined;
  const removed = stored[index];
  if (stored.length === 2) table[name] = stored[1 - index];
  else if (stored.length === 1) dropEvent(emitter, name);
  else forgetListener((table[name] = without(stored, index)), removed);
  return removed;
}

export function dropEvent(emitter: Emitter, name: Name): void {
  const count = emitter._eventsCount - 1;
  emitter._eventsCount = count;
  if (count === 0) emitter._events = new Events();
  else delete emitter._events![name];
}

function warnOfLeak(emitter: Emitter, type: Name, list: List, limit: number): void {
  list.warned = true;
  const count = list.length;
  const warning = new Error(
    `Possible EventEmitter memory leak detected. ${count} ${String(type)} listeners added to ` +
      `${show(emitter, -1)}. MaxListeners is ${limit}. Use emitter.setMaxListeners() to increase limit`,
  );
  warn(Object.assign(warning, { name: 'MaxListenersExceededWarning', emitter, type, count }));
}
