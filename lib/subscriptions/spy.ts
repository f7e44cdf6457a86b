// Another package's emitter has no hooks, so hearing all its events takes a wrapper on `emit`.
import type { EmitterState, Listener, Name } from '../../types/internal.js';
import { isMetaEvent } from '../core/dispatch/settings.js';
import { assertEmitter } from './arguments.js';

/** The spies on each emitter, and the way to put its `emit` back. */
const wrapped = new WeakMap<EmitterState, [spies: Set<Listener>, restore: () => void]>();

function wrapEmit(emitter: EmitterState): void {
  const spies = new Set<Listener>();
  const own = Object.getOwnPropertyDescriptor(emitter, 'emit');
  function emit(this: EmitterState, name: Name, ...args: unknown[]) {
    if (!isMetaEvent(name)) for (const spy of [...spies]) spy(name, ...args);
    // An inherited `emit` is looked up each time, since it may be patched meanwhile.
    return (own?.value ?? Object.getPrototypeOf(emitter).emit).call(this, name, ...args);
  }
  Object.defineProperty(emitter, 'emit', { value: emit, writable: true, configurable: true });
  const restore = () => {
    // Under someone else's wrapper ours has to stay, and only passes events on.
    if (emitter.emit !== emit) return;
    wrapped.delete(emitter);
    if (own) Object.defineProperty(emitter, 'emit', own);
    else Reflect.deleteProperty(emitter, 'emit');
  };
  wrapped.set(emitter, [spies, restore]);
}

/** Calls `listener(name, ...args)` ahead of each emit, until the returned function is called. */
export function spyOn(emitter: EmitterState, listener: Listener): () => void {
  assertEmitter(emitter, 'emit');
  if (!wrapped.has(emitter)) wrapEmit(emitter);
  const [spies, restore] = wrapped.get(emitter)!;
  const spy = listener.bind(emitter);
  spies.add(spy);
  return () => {
    spies.delete(spy);
    if (!spies.size) restore();
  };
}
