// The fast path of `emitAsync`: plain listeners, on an emitter with no settings.
import type { EmitterState, Listener, Name } from '../../../types/internal.js';
import { storedListeners } from '../listeners/table.js';
import { AsyncRun } from './async-run.js';
import { debugging } from './debug.js';
import { type Effect, effectOf } from './results.js';
import { NO_HOOKS } from './run.js';
import { isMetaEvent } from './settings.js';

/** Does nothing, and returns `undefined`, where the emit needs a run. */
export function tryAsyncFastPath(
  emitter: EmitterState,
  name: Name,
  args: unknown[],
): Promise<unknown> | undefined {
  if (emitter._emitpipe || name === 'error' || isMetaEvent(name) || debugging) return undefined;
  const listeners = storedListeners(emitter, name);
  return listeners.every(isPlain) ? awaitInTurn(emitter, name, listeners, args) : undefined;
}

function isPlain({ _entry: entry }: Listener): boolean {
  return entry === undefined || !(entry.hear || entry.observe);
}

async function awaitInTurn(
  emitter: EmitterState,
  name: Name,
  listeners: Listener[],
  args: unknown[],
) {
  let effect: Effect;
  for (let position = 0; position < listeners.length && effect !== false; position++) {
    // A setting has come meanwhile, such as that of `track`.
    if (emitter._emitpipe)
      return new AsyncRun(
        emitter,
        undefined,
        name,
        args,
        NO_HOOKS,
        listeners.slice(position),
      ).finish();
    const result = await Reflect.apply(listeners[position], emitter, args);
    if (result !== undefined && (effect = effectOf(result))) args = effect;
  }
  return { args, stopped: effect === false, handled: listeners.length > 0, errors: [] };
}
