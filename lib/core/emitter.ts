import type { CoreEmitter } from '../../types/core-emitter.js';
import type { AnyEvents, NoEvents } from '../../types/events.js';
import type { CoreAsyncResource, CoreConstructor } from '../../types/statics.js';
import { Host } from '../platform/events/host.js';
import { defineEmitter } from './define.js';

/**
 * Node's EventEmitter, with priorities, listener options and the pipeline.
 * @example
 * class Shop extends EventEmitter<{ order: [id: number] }> {}
 * new Shop().on('order', (id) => console.log(id)).emit('order', 7);
 */
export const EventEmitter = defineEmitter(Host.prototype) as CoreConstructor;
export type EventEmitter<Own = AnyEvents, Extra = NoEvents> = CoreEmitter<Own, Extra>;

/**
 * An emitter whose listeners run in the async context where it was made. Node only.
 * @example
 * const jobs = new EventEmitterAsyncResource({ name: 'Jobs' });
 */
export const EventEmitterAsyncResource = /* @__PURE__ */ Reflect.get(
  EventEmitter,
  'EventEmitterAsyncResource',
);
export type EventEmitterAsyncResource<Own = AnyEvents, Extra = NoEvents> = CoreAsyncResource<
  Own,
  Extra
>;
