import type { Emitter, Name, Settings } from '../../types/internal.js';
import { Host } from '../platform/host.js';

/** Looking for settings that are not there takes time, so emits do not until some exist. */
let anySettings = false;

/**
 * Settings live in an ordinary property: private fields and WeakMaps break mixins and Proxies,
 * and V8 reads a symbol key more slowly.
 */
export function changeSettings(emitter: Emitter, changes: Settings): void {
  const value = { ...emitter._emitpipe, ...changes };
  Object.defineProperty(emitter, '_emitpipe', { value, configurable: true });
  anySettings = true;
}

/** Whether emits have to go through hooks or `onError`. */
export function watchesEmits(emitter: Emitter): boolean {
  if (!anySettings) return false;
  const settings = emitter._emitpipe;
  return settings !== undefined && !!(settings.onError || settings.hooks?.length);
}

/** Whether this is one of the three events that an emitter sends about itself. */
export function isMetaEvent(name: Name): boolean {
  return name === 'newListener' || name === 'removeListener' || name === Host.errorMonitor;
}

/** What logs, timeouts and traces call an emitter. */
export function labelOf(emitter: { name?: unknown }): string {
  return typeof emitter.name === 'string' ? emitter.name : emitter.constructor?.name;
}
