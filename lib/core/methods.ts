// Node's instance methods. Each calls `this.on`, `this.emit` or `this.removeListener` just where
// Node does, so that the same overrides are reached.
import type { Emitter, Listener, Name } from '../../types/internal.js';
import { assertType } from '../platform/errors.js';
import { Host } from '../platform/host.js';
import { emit } from './emit.js';
import { createEntry, enlist, matches, release, unwrap, wrapOnce } from './entry.js';
import { readOptions } from './options.js';
import { add, dropEvent, remove, resetTable, storedListeners, storedNames } from './store.js';

/** The case that needs no checks and no options. */
function isBare(listener: unknown, options: unknown): boolean {
  return typeof listener === 'function' && options === undefined;
}

function register(
  emitter: Emitter,
  name: Name,
  listener: Listener,
  given: unknown,
  once: boolean,
  prepend: boolean,
): void {
  assertType(listener, 'function', 'listener');
  const options = readOptions(given);
  const insert = once ? addByMethod : add;
  if (options)
    enlist(
      emitter,
      name,
      createEntry(emitter, name, listener, options, once),
      options,
      insert,
      prepend,
    );
  else insert(emitter, name, once ? wrapOnce(emitter, name, listener) : listener, prepend);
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
    if (isBare(listener, options)) add(this, name, listener);
    else register(this, name, listener, options, false, false);
    return this;
  },
  prependListener(name: Name, listener: Listener, options: unknown = undefined) {
    register(this, name, listener, options, false, true);
    return this;
  },
  once(name: Name, listener: Listener, options: unknown = undefined) {
    if (isBare(listener, options)) this.on(name, wrapOnce(this, name, listener));
    else register(this, name, listener, options, true, false);
    return this;
  },
  prependOnceListener(name: Name, listener: Listener, options: unknown = undefined) {
    register(this, name, listener, options, true, true);
    return this;
  },
  removeListener(name: Name, listener: Listener) {
    if (typeof listener !== 'function') assertType(listener, 'function', 'listener');
    remove(this, name, listener);
    return this;
  },
  removeAllListeners(name: Name) {
    if (!arguments.length) this._emitpipe?.removers?.forEach((remover) => remover());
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
