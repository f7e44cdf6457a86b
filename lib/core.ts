// The entry point `emitpipe/core`.
export {
  EventEmitter,
  EventEmitter as EventPipe,
  EventEmitter as default,
  EventEmitterAsyncResource,
} from './core/emitter.js';
export * from './core/statics.js';
export type { EventEmitterEventMap, EventMap, EventTypes } from '../types/events.js';
export type { Abortable, EventEmitterOptions, ListenerOptions } from '../types/options.js';
// The instance types let users' emitted declarations name what `new` returns.
export type { CoreEmitter } from '../types/core-emitter.js';
export type { CoreAsyncResource, EventEmitterAsyncResourceOptions } from '../types/statics.js';
