// Another package's emitter has no hooks and no patterns. A shadow holds them, and a wrapper on
// `emit` runs them ahead of the emitter's own listeners.
import type { AnyEmitter, EmitterState, Name } from '../../types/internal.js';
import { openRun } from '../core/dispatch/run.js';
import { changeSettings } from '../core/dispatch/settings.js';
import { SyncRun } from '../core/dispatch/sync-run.js';
import { isOurs } from '../core/listeners/brand.js';
import { assertEmitter } from './arguments.js';

interface Spy {
  shadow: EmitterState;
  users: number;
  restore(): void;
}

const spies = new WeakMap<object, Spy>();

function spyOn(emitter: EmitterState): Spy {
  const shadow = {} as EmitterState;
  changeSettings(shadow, { pipeline: false });
  const own = Object.getOwnPropertyDescriptor(emitter, 'emit');
  function emit(this: EmitterState, name: Name, ...args: unknown[]) {
    Object.assign(openRun(SyncRun, shadow, name, args), { emitter, heard: true }).finish();
    // An inherited `emit` is looked up each time, since it may be patched meanwhile.
    return (own?.value ?? Object.getPrototypeOf(emitter).emit).call(this, name, ...args);
  }
  Object.defineProperty(emitter, 'emit', { value: emit, writable: true, configurable: true });
  function restore() {
    // Under someone else's wrapper ours has to stay, and only passes events on.
    if (emitter.emit !== emit) return;
    spies.delete(emitter);
    if (own) Object.defineProperty(emitter, 'emit', own);
    else Reflect.deleteProperty(emitter, 'emit');
  }
  return { shadow, users: 0, restore };
}

/** Has `add` change the settings of an emitter of ours, or of the shadow of any other. */
export function onSettingsOf(source: AnyEmitter, add: (holder: EmitterState) => () => void) {
  if (isOurs(source)) return add(source);
  assertEmitter(source, 'emit');
  const spy = spies.get(source) ?? spyOn(source as EmitterState);
  spies.set(source, spy);
  spy.users++;
  const remove = add(spy.shadow);
  return () => {
    remove();
    if (!--spy.users) spy.restore();
  };
}
