// Node's storage layout: `_events[name]` is one listener or an array of them. Other code reads
// and rewrites it, so it is the only record of who listens.
import type { Emitter, List, Listener, Name, Table } from '../../types/internal.js';
import { adoptList, editable, Host, warn } from '../platform/host.js';
import { show } from '../platform/inspect.js';
import { noteOrigin } from './debug.js';
import { matches, release, unwrap } from './entry.js';
import { findListener, goesBefore, insertSorted, removeAt } from './list.js';

// Inherits nothing, like `Object.create(null)`, but is smaller and much quicker to make.
const Events = function () {} as unknown as { new (): Table; prototype: object };
Events.prototype = Object.create(null);

export function resetTable(emitter: Emitter): void {
  emitter._events = new Events();
  emitter._eventsCount = 0;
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

export function add(emitter: Emitter, name: Name, added: Listener, prepend?: boolean): void {
  if (!emitter._events) resetTable(emitter);
  else if (emitter._events.newListener) emitter.emit('newListener', name, unwrap(added));
  noteOrigin(emitter, name, added);

  // Read only now: a 'newListener' handler may have replaced the table.
  const table = emitter._events!;
  const stored = table[name];
  if (!stored) {
    table[name] = added;
    emitter._eventsCount++;
    return;
  }
  let list: List;
  if (typeof stored === 'function') {
    list = adoptList(goesBefore(added, stored, prepend) ? [added, stored] : [stored, added]);
  } else {
    list = editable(stored);
    insertSorted(list, added, prepend);
  }
  if (list !== stored) table[name] = list;

  const limit = emitter._maxListeners ?? Host.defaultMaxListeners;
  if (limit > 0 && list.length > limit && !list.warned) warnOfLeak(emitter, name, list, limit);
}

export function remove(emitter: Emitter, name: Name, listener: Listener): void {
  const table = emitter._events;
  const stored = table?.[name];
  if (!stored) return;

  let removed: Listener;
  if (typeof stored === 'function') {
    if (!matches(stored, listener)) return;
    removed = stored;
    dropEvent(emitter, name);
  } else {
    const index = findListener(stored, listener);
    if (index < 0) return;
    removed = stored[index];
    const list = editable(stored);
    removeAt(list, index);
    if (list.length > 1) table[name] = list;
    else if (list.length) table[name] = list[0];
    else dropEvent(emitter, name);
  }
  release(removed);
  if (table.removeListener) emitter.emit('removeListener', name, unwrap(removed));
}

export function dropEvent(emitter: Emitter, name: Name): void {
  if (--emitter._eventsCount === 0) resetTable(emitter);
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
