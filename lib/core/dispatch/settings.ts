import type { EmitterState, Name, Settings } from '../../../types/internal.js';
import { DEFAULT_SETTINGS } from '../../platform/default-settings.js';
import { Host } from '../../platform/events/host.js';
import { invalidValue } from '../../tools/errors.js';

/**
 * Settings live in an ordinary property: private fields and WeakMaps break mixins and Proxies,
 * and V8 reads a symbol key more slowly.
 */
export function changeSettings(emitter: EmitterState, changes: Partial<Settings>): void {
  defineOnEmitter(emitter, '_emitpipe', { ...DEFAULT_SETTINGS, ...emitter._emitpipe, ...changes });
}

/** Adds an item to a setting that is a list, until the returned function is called. */
export function addToSetting<Key extends 'followers' | 'resultWatchers'>(
  emitter: EmitterState,
  key: Key,
  item: NonNullable<Settings[Key]>[number],
): () => void {
  const items = (): unknown[] => emitter._emitpipe?.[key] ?? [];
  changeSettings(emitter, { [key]: [...items(), item] });
  return () => {
    const others = items().filter((other) => other !== item);
    changeSettings(emitter, { [key]: others.length ? others : undefined });
  };
}

export function defineOnEmitter(emitter: object, key: string, value: unknown): void {
  // A sealed emitter lets a property that it has already be changed.
  const define = (more?: object) => Reflect.defineProperty(emitter, key, { value, ...more });
  if (define({ writable: true, configurable: true }) || define()) return;
  throw invalidValue('emitter', 'must not be sealed or frozen');
}

/** A setting, unless the emitter only inherits it. An heir must not add to what it inherits. */
export function ownSetting<Key extends keyof Settings>(
  emitter: EmitterState,
  key: Key,
): Settings[Key] | undefined {
  const setting = emitter._emitpipe?.[key];
  return setting === Object.getPrototypeOf(emitter)?._emitpipe?.[key] ? undefined : setting;
}

/** Whether this is one of the three events that an emitter sends about itself. */
export function isMetaEvent(name: Name): boolean {
  return name === 'newListener' || name === 'removeListener' || name === Host.errorMonitor;
}

/** What logs, timeouts and traces call an emitter. */
export function labelOf(emitter: object): string {
  const { name } = emitter as { name?: unknown };
  return typeof name === 'string' ? name : emitter.constructor?.name;
}
