// Node's instance methods. Each calls `this.on`, `this.emit` or `this.removeListener` just where
// Node does, so that the same overrides are reached.
import type { CoreEmitter } from '../../types/core-emitter.js';
import type { EmitterState, Listener, Members, Name } from '../../types/internal.js';
import { Host } from '../platform/events/host.js';
import { onNode } from '../platform/on-node.js';
import { assertType } from '../tools/errors.js';
import { debugging, noteOrigin } from './dispatch/debug.js';
import { emit } from './dispatch/emit.js';
import { isMetaEvent } from './dispatch/settings.js';
import { addEntry, addThrough, storesAsGiven } from './listeners/add-entry.js';
import { brandMethod, isOurMethod } from './listeners/brand.js';
import { createEntry, matches, removeAbortListener, unwrap, wrapOnce } from './listeners/entry.js';
import { readOptions, refuseGuard } from './listeners/options.js';
import {
  add,
  dropEvent,
  remove,
  resetTable,
  storedListeners,
  storedNames,
} from './listeners/table.js';

/** The case that needs no checks and no options. */
function isBare(listener: unknown, options: unknown): boolean {
  return onNode && typeof listener === 'function' && options === undefined && !debugging;
}

function register(
  emitter: EmitterState,
  name: Name,
  listener: Listener,
  given: unknown,
  { callerName, once, prepend }: { callerName: string; once?: true; prepend?: true },
): void {
  assertType(listener, 'function', 'listener');
  const options = readOptions(given, callerName);
  if (isMetaEvent(name)) refuseGuard(options);
  noteOrigin(emitter, name, listener);
  const placement = prepend ? 'first' : 'last';
  if (!options && !once) return add(emitter, name, listener, placement);
  const adder = prepend ? 'prependListener' : 'on';
  if (!options && canRemoveOnce(emitter, emitter[adder])) {
    emitter[adder](name, wrapOnce(emitter, name, listener));
    return;
  }
  const entry = createEntry(emitter, name, listener, { ...options, once });
  addEntry(emitter, name, entry, options?.signal, () =>
    (once ? addThrough : add)(emitter, name, entry, placement),
  );
}

/** An override that wraps what it adds hides Node's form of `once` from our own `removeListener`. */
function canRemoveOnce(emitter: EmitterState, adder: unknown): boolean {
  return storesAsGiven(adder) || !isOurMethod(emitter.removeListener);
}

function removeEvent(emitter: EmitterState, name: Name): void {
  const listeners = storedListeners(emitter, name);
  if (emitter._events!.removeListener) {
    for (const listener of listeners.reverse()) emitter.removeListener(name, listener);
  } else if (listeners.length) {
    listeners.forEach(removeAbortListener);
    dropEvent(emitter, name);
  }
}

function removeEverything(emitter: EmitterState): void {
  if (emitter._events!.removeListener) {
    // Its own listeners go last, so that they hear of all the others.
    for (const name of storedNames(emitter)) {
      if (name !== 'removeListener') emitter.removeAllListeners(name);
    }
    emitter.removeAllListeners('removeListener');
  }
  for (const name of storedNames(emitter))
    storedListeners(emitter, name).forEach(removeAbortListener);
  resetTable(emitter);
}

// `options = undefined` keeps each method's `length` at Node's 2.
const methods = {
  emit,
  addListener(name: Name, listener: Listener, options: unknown = undefined) {
    if (isBare(listener, options)) add(this, name, listener, 'last');
    else register(this, name, listener, options, { callerName: 'on' });
    return this;
  },
  prependListener(name: Name, listener: Listener, options: unknown = undefined) {
    register(this, name, listener, options, { callerName: 'prependListener', prepend: true });
    return this;
  },
  once(name: Name, listener: Listener, options: unknown = undefined) {
    if (isBare(listener, options) && this.on === methods.addListener)
      this.on(name, wrapOnce(this, name, listener));
    else register(this, name, listener, options, { callerName: 'once', once: true });
    return this;
  },
  prependOnceListener(name: Name, listener: Listener, options: unknown = undefined) {
    register(this, name, listener, options, {
      callerName: 'prependOnceListener',
      once: true,
      prepend: true,
    });
    return this;
  },
  removeListener(name: Name, listener: Listener) {
    if (!onNode || typeof listener !== 'function') assertType(listener, 'function', 'listener');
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
} satisfies ThisType<EmitterState> &
  Members<CoreEmitter, 'on' | 'off' | 'setMaxListeners' | 'getMaxListeners'>;

Object.values(methods).forEach(brandMethod);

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
} satisfies Members<CoreEmitter & Pick<EmitterState, '_events' | '_eventsCount' | '_maxListeners'>>;
