import type { Emitter, Name, Settings } from '../../types/internal.js';
import { Host } from '../platform/host.js';

/** An ordinary property, since private fields and WeakMaps break mixins and Proxies. */
export const kSettings = Symbol('emitpipe.settings');

export function settingsOf(emitter: Emitter): Settings | undefined {
  return emitter[kSettings] as Settings | undefined;
}

export function changeSettings(emitter: Emitter, changes: Settings): void {
  emitter[kSettings] = { ...settingsOf(emitter), ...changes };
}

/** Whether this is one of the three events that an emitter sends about itself. */
export function isMetaEvent(name: Name): boolean {
  return name === 'newListener' || name === 'removeListener' || name === Host.errorMonitor;
}

/** What logs, timeouts and traces call an emitter. */
export function labelOf(emitter: { name?: unknown }): string {
  return typeof emitter.name === 'string' ? emitter.name : emitter.constructor?.name;
}
