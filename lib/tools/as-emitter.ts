import type { AnyEmitter } from '../../types/internal.js';
import { invalidType } from './errors.js';

/** An emitter as it is, or with `on` and `removeListener` for what it calls those two. */
export function asEmitter(source: unknown): AnyEmitter {
  const methods = Object(source);
  if (methods.on && (methods.removeListener || !methods.off)) return methods;
  const [add, remove] = methods.on ? ['on', 'off'] : ['addEventListener', 'removeEventListener'];
  if (!methods[add])
    throw invalidType('emitter', 'an instance of EventEmitter or EventTarget', source);
  return {
    on: (name, listener) => methods[add](name, listener),
    removeListener: (name, listener) => methods[remove](name, listener),
  };
}
