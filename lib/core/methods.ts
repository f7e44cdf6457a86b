// Node's instance methods. Each calls `this.on`, `this.emit` or `this.removeListener` just where
// Node does, so that the same overrides are reached.
import type { Emitter, Listener, Name } from '../../types/internal.js';
import { assertType } from '../platform/errors.js';
import { Host } from '../platform/host.js';
import { emit } from './emit.js';
import { createEntry, enlist, matches, release, unwrap } from './entry.js';
import { readOptions } from './options.js';
import { settingsOf } from './settings.js';
import { add, dropEvent, remove, resetTable, storedListeners, storedNames } from './store.js';

function assertListener(listener: unknown): void {
  if (typeof listener !== 'function') assertType(listener, 'function', 'listener');
}

function listenAlways(
  emitter: Emitter,
  name: Name,
  listener: Listener,
  given: unknown,
  prepend?: boolean,
): Emitter {
  assertListener(listener);
  const options = given === undefined ? given : readOptions(given);
  if (options) {
    const entry = createEntry(emitter, name, listener, options);
    enlist(emitter, name, entry, options, add, prepend);
  } else {
    add(emitter, name, listener, prepend);
  }
  return emitter;
}

function listenOnce(
  emitter: Emitter,
  name: Name,
  listener: Listener,
  given: unknown,
  prepend?: boolean,
): Emitter {
  assertListener(listener);
  const options = given === undefined ? given : readOptions(given);
  const entry = createEntry(emitter, name, listener, options, true);
  if (options) enlist(emitter, name, entry, options, addByMethod, prepend);
  else addByMethod(emitter, name, entry, prepend);
  return emitter;
}

function addByMethod(emitter: Emitter, name: Name, entry: Listener, prepend?: boolean): void {
  if (prepend) emitter.prependListener(name, entry);
  else emitter.on(name, entry);
}

function removeEvent(emitter: Emitter, name: Name): void {
  const listeners = storedListeners(emitter, name);
  if (emitter._events!.removeListener) {
    for (const listener of listeners.reverse()) emitter.removeListener(name, listener);
  } else if (listeners.length) {
    listeners.forEach(release);
    dropEvent(emitter, name);
  }
}

function removeEverything(emitter: Emitter): void {
  if (emitter._events!.removeListener) {
    // Its own listeners go last, so that they hear of all the others.
    for (const name of storedNames(emitter)) {
      if (name !== 'removeListener') emitter.removeAllListeners(name);
    }
    emitter.removeAllListeners('removeListener');
  }
  for (const name of storedNames(emitter)) storedListeners(emitter, name).forEach(release);
  resetTable(emitter);
}

// `options = undefined` keeps each method's `length` at Node's 2.
const methods = {
  emit,
  addListener(name: Name, listener: Listener, options: unknown = undefined) {
    return listenAlways(this, name, listener, options);
  },
  prependListener(name: Name, listener: Listener, options: unknown = undefined) {
    return listenAlways(this, name, listener, options, true);
  },
  once(name: Name, listener: Listener, options: unknown = undefined) {
    return listenOnce(this, name, listener, options);
  },
  prependOnceListener(name: Name, listener: Listener, options: unknown = undefined) {
    return listenOnce(this, name, listener, options, true);
  },
  removeListener(name: Name, listener: Listener) {
    assertListener(listener);
    remove(this, name, listener);
    return this;
  },
  removeAllListeners(name: Name) {
    if (!arguments.length) settingsOf(this)?.removers?.forEach((remover) => remover());
    if (!this._events) return this;
    if (arguments.length) removeEvent(this, name);
    else removeEverything(this);
    return this;
  },
  listeners(name: Name) {
    return storedListeners(this, name).map(unwrap);
  },
  rawListeners(name: Name) {
    return storedListeners(this, name);
  },
  listenerCount(name: Name, listener?: Listener | null) {
    if (listener !== undefined && listener !== null) {
      return storedListeners(this, name).filter((stored) => matches(stored, listener)).length;
    }
    const stored = this._events?.[name];
    return typeof stored === 'function' ? 1 : (stored?.length ?? 0);
  },
  eventNames() {
    return storedNames(this);
  },
} satisfies ThisType<Emitter> & Record<string, unknown>;

/** The own properties of an emitter's prototype: Node's, and no others, since mixins copy them. */
export const nodeMembers = {
  _events: undefined,
  _eventsCount: 0,
  _maxListeners: undefined,
  setMaxListeners: Host.prototype.setMaxListeners,
  getMaxListeners: Host.prototype.getMaxListeners,
  ...methods,
  on: methods.addListener,
  off: methods.removeListener,
};
