import type { Listener, Name, Source } from '../../types/internal.js';
import { invalidType } from './errors.js';

/** Browsers without `using` get the key that compilers fall back on. */
export const kDispose: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');

/** Listens to an emitter or an EventTarget, and returns the way to stop. */
export function listen(source: Source | EventTarget, name: Name, listener: Listener): () => void {
  if ((source as Partial<Source> | undefined)?.on) {
    (source as Source).on(name, listener);
    return () => (source as Source).removeListener(name, listener);
  }
  if (!(source as Partial<EventTarget> | undefined)?.addEventListener) {
    throw invalidType('emitter', 'an instance of EventEmitter or EventTarget', source);
  }
  (source as EventTarget).addEventListener(name as string, listener);
  return () => (source as EventTarget).removeEventListener(name as string, listener);
}
