import type { AnyEmitter } from '../../types/internal.js';
import { invalidType } from './errors.js';

/** An emitter as it is, or an EventTarget with an emitter's two methods. */
export function asEmitter(source: unknown): AnyEmitter {
  const { on, addEventListener } = Object(source);
  if (on) return source as AnyEmitter;
  if (!addEventListener) {
    throw invalidType('emitter', 'an instance of EventEmitter or EventTarget', source);
  }
  const target = source as EventTarget;
  return {
    on: (name, listener) => target.addEventListener(name as string, listener),
    removeListener: (name, listener) => target.removeEventListener(name as string, listener),
  };
}
