import type { Emitter, Name, Run } from '../../types/internal.js';
import { createRun, monitorError, perform } from './run.js';
import { storedListeners } from './store.js';

/** Starts an emit. Its listeners are fixed here: later changes affect later emits only. */
export function openRun(emitter: Emitter, name: Name, args: unknown[]): Run {
  monitorError(emitter, name, args);
  return createRun(emitter, name, storedListeners(emitter, name), args);
}

export function emit(this: Emitter, name: Name, ...args: unknown[]): boolean {
  return perform(openRun(this, name, args)).handled;
}
