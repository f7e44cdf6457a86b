import type { AnyEmitter, Listener, Name } from '../../types/internal.js';
import { invalidType } from './errors.js';

/** Listens to an emitter or an EventTarget, and returns the way to stop. */
export function listen(
  source: AnyEmitter | EventTarget,
  name: Name,
  listener: Listener,
): () => void {
  if ((source as Partial<AnyEmitter> | undefined)?.on) {
    (source as AnyEmitter).on(name, listener);
    return () => (source as AnyEmitter).removeListener(name, listener);
  }
  if (!(source as Partial<EventTarget> | undefined)?.addEventListener) {
    throw invalidType('emitter', 'an instance of EventEmitter or EventTarget', source);
  }
  (source as EventTarget).addEventListener(name as string, listener);
  return () => (source as EventTarget).removeEventListener(name as string, listener);
}
