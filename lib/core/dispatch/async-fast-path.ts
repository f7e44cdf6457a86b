// The fast path of `emitAsync`: plain listeners, on an emitter with no settings.
import type { EmitResult } from '../../../types/features.js';
import type { EmitterState, Listener, Name } from '../../../types/internal.js';
import { DEFAULT_SETTINGS } from '../../platform/default-settings.js';
import { storedListeners } from '../listeners/table.js';
import { asyncResourceOf } from './async-scope.js';
import { debugging } from './debug.js';
import { resultOf } from './outcome.js';
import { effectOf } from './results.js';
import { isMetaEvent } from './settings.js';
import { runAsync } from './start.js';

/** Does nothing, and returns `undefined`, where the emit needs a run. */
export function tryAsyncFastPath(emitter: EmitterState, name: Name, args: unknown[]) {
  if (emitter._emitpipe || name === 'error' || isMetaEvent(name) || debugging) return undefined;
  const listeners = storedListeners(emitter, name);
  if (!listeners.every(isPlain) || asyncResourceOf(emitter)) return undefined;
  return awaitInTurn(emitter, name, listeners, args);
}

function isPlain({ _entry: entry }: Listener): boolean {
  return entry === undefined || !(entry.hear || entry.observe);
}

async function awaitInTurn(
  emitter: EmitterState,
  name: Name,
  listeners: Listener[],
  args: unknown[],
): Promise<EmitResult<unknown[]>> {
  let stoppedBy: Listener | undefined;
  for (let position = 0; position < listeners.length && !stoppedBy; position++) {
    // A setting has come meanwhile, such as that of `track`.
    if (emitter._emitpipe)
      return runAsync(emitter, name, args, { settings: DEFAULT_SETTINGS, listeners, position });
    const result = await Reflect.apply(listeners[position], emitter, args);
    const effect = result === undefined ? undefined : effectOf(result);
    if (effect) args = effect;
    else if (effect === false) stoppedBy = listeners[position];
  }
  return resultOf({ name, args, stoppedBy, listeners, errors: [] });
}
