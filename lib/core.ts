// The entry point `emitpipe/core`.
export {
  EventEmitter,
  EventEmitter as EventPipe,
  EventEmitter as default,
  EventEmitterAsyncResource,
} from './core/emitter.js';
export * from './core/statics.js';
export type { EventEmitterEventMap, EventMap } from '../types/events.js';
export type { Abortable, EventEmitterOptions, ListenerOptions } from '../types/options.js';
export type { EventEmitterAsyncResourceOptions } from '../types/statics.js';
