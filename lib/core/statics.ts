// The named exports of `node:events`. As there, the three defaults are read once, on import.
import type { NodeStatics } from '../../types/statics.js';
import { EventEmitter } from './emitter.js';

/**
 * A promise of the next event's args. It rejects on `'error'` or on an abort.
 * @example
 * const [id] = await once(shop, 'order');
 */
export const once: NodeStatics['once'] = EventEmitter.once;
/**
 * Iterates over an event's args. It throws on `'error'` or on an abort.
 * @example
 * for await (const [id] of on(shop, 'order', { signal })) ship(id);
 */
export const on: NodeStatics['on'] = EventEmitter.on;
/**
 * Calls `listener` when the signal aborts, even if propagation is stopped.
 * @example
 * addAbortListener(signal, () => console.log('aborted'));
 */
export const addAbortListener: NodeStatics['addAbortListener'] = EventEmitter.addAbortListener;
/**
 * The listeners of an emitter's or a target's event.
 * @example
 * const [first] = getEventListeners(shop, 'order');
 */
export const getEventListeners: NodeStatics['getEventListeners'] = EventEmitter.getEventListeners;
/**
 * How many listeners an emitter's or a target's event has.
 * @example
 * const count = listenerCount(shop, 'order');
 */
export const listenerCount: NodeStatics['listenerCount'] = EventEmitter.listenerCount;
/**
 * The listener limit of an emitter or a target.
 * @example
 * const limit = getMaxListeners(shop);
 */
export const getMaxListeners: NodeStatics['getMaxListeners'] = EventEmitter.getMaxListeners;
/**
 * Sets the listener limit of the given emitters or, with none, the default.
 * @example
 * setMaxListeners(50, shop);
 */
export const setMaxListeners: NodeStatics['setMaxListeners'] = EventEmitter.setMaxListeners;
/**
 * The constructor's body. A mixin calls it with its instance as `this`.
 * @example
 * EventEmitter.init.call(Object.create(EventEmitter.prototype), { pipeline: false });
 */
export const init: NodeStatics['init'] = EventEmitter.init;
/** The event that sees each `'error'` first, without counting as hearing it. */
export const errorMonitor: NodeStatics['errorMonitor'] = EventEmitter.errorMonitor;
/** The key of a method that gets captured rejections in place of `'error'`. */
export const captureRejectionSymbol: NodeStatics['captureRejectionSymbol'] =
  EventEmitter.captureRejectionSymbol;
/** Whether new emitters capture rejections. Shared with Node. */
export const captureRejections: NodeStatics['captureRejections'] = EventEmitter.captureRejections;
/** The listener limit of emitters that set none. Shared with Node. */
export const defaultMaxListeners: NodeStatics['defaultMaxListeners'] =
  EventEmitter.defaultMaxListeners;
/** Whether `node:domain` is loaded. */
export const usingDomains: NodeStatics['usingDomains'] = EventEmitter.usingDomains;
