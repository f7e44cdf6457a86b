// Another package's emitter has no hooks and no patterns. A shadow holds them, and a wrapper on
// `emit` runs them ahead of the emitter's own listeners.
import type { AnyEmitter, EmitterState, Name } from '../../types/internal.js';
import { defineOnEmitter } from '../core/dispatch/settings.js';
import { listenersFor, type RunPlan, runSync } from '../core/dispatch/start.js';
import { listenersOf } from '../core/listeners/add-entry.js';
import { isOurs } from '../core/listeners/brand.js';
import { DEFAULT_SETTINGS } from '../platform/default-settings.js';
import { onNode } from '../platform/on-node.js';
import { undoAll } from '../tools/group.js';
import { assertEmitter } from './arguments.js';
import { keepWrapped, type Wrapping } from './other-spies.js';

function createShadow(): EmitterState {
  return { _emitpipe: { ...DEFAULT_SETTINGS, pipeline: false } } as EmitterState;
}

/** Other tools wrap `emit` too, and may take our wrapper away with theirs. So there can be several. */
class Spy implements Wrapping {
  readonly shadow = createShadow();
  users = 0;
  readonly emitter: EmitterState;
  readonly original: unknown;
  caller: unknown;
  readonly #undos: (() => void)[] = [];
  readonly wrappers: unknown[] = [];
  /** The number of the wrapper that is passing an emit down, which the older ones must not repeat. */
  #passing = 0;

  constructor(emitter: EmitterState) {
    this.emitter = emitter;
    this.original = emitter.emit;
  }

  wrap(): void {
    const { emitter } = this;
    if (this.wrappers.includes(emitter.emit)) return;
    const prototype = Object.getPrototypeOf(emitter);
    // Restoring a spy that came first deletes the instance's `emit`. This one then takes over.
    if (!this.wrappers.length && Object.hasOwn(emitter, 'emit') && prototype?.emit) {
      const fallback = Object.create(prototype);
      this.#wrapOn(fallback);
      Reflect.setPrototypeOf(emitter, fallback);
      this.#undos.push(() => Reflect.setPrototypeOf(emitter, prototype));
    }
    this.#wrapOn(emitter);
  }

  restore(): void {
    undoAll(this.#undos.reverse());
  }

  #wrapOn(holder: EmitterState): void {
    const own = Object.getOwnPropertyDescriptor(holder, 'emit');
    const number = this.wrappers.length + 1;
    const pass = (self: unknown, name: Name, args: unknown[]) => {
      const outer = this.#passing;
      this.caller = this.emitter.emit;
      if (outer <= number)
        runSync(this.emitter, name, args, { shadow: this.shadow, heard: true, isInScope: true });
      this.#passing = number;
      try {
        // An inherited `emit` is looked up each time, since it may be patched meanwhile.
        return (own?.value ?? Object.getPrototypeOf(holder).emit).call(self, name, ...args);
      } finally {
        this.#passing = outer;
      }
    };
    function spiedEmit(this: unknown, name: Name, ...args: unknown[]) {
      return pass(this, name, args);
    }
    defineOnEmitter(holder, 'emit', spiedEmit);
    this.wrappers.push(spiedEmit);
    this.#undos.push(() => {
      // Under someone else's wrapper ours has to stay, and only passes events on.
      if (holder.emit !== spiedEmit) return;
      if (own) Reflect.defineProperty(holder, 'emit', own);
      else Reflect.deleteProperty(holder, 'emit');
    });
  }
}

export const spies = new WeakMap<object, Spy>();

/** Has `add` change the settings of an emitter of ours, or of the shadow of any other. */
export function onSettingsOf(source: AnyEmitter, add: (holder: EmitterState) => () => void) {
  return isOurs(source) ? add(source) : onShadowOf(source, add);
}

export function onShadowOf(source: AnyEmitter, add: (shadow: EmitterState) => () => void) {
  assertEmitter(source, 'emit');
  const spy = spies.get(source) ?? new Spy(source as EmitterState);
  if (onNode && spy.users) keepWrapped(spy);
  else spy.wrap();
  spy.users++;
  spies.set(source, spy);
  const remove = add(spy.shadow);
  return () => {
    remove();
    spy.users--;
    if (spy.users) return;
    spies.delete(source);
    spy.restore();
  };
}

/** On Node's emitter, a run of ours takes the shadow's steps and then the emitter's listeners. */
export function planOnAny(source: AnyEmitter, name: Name): RunPlan {
  if (isOurs(source)) return {};
  const shadow = spies.get(source)?.shadow ?? createShadow();
  return { shadow, listeners: [...listenersFor(shadow, name), ...listenersOf(source, name)] };
}
