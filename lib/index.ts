// The entry point `emitpipe`.
export {
  EventEmitter,
  EventEmitter as EventPipe,
  EventEmitter as default,
  EventEmitterAsyncResource,
  pipe,
} from './features/emitter.js';
export * from './core/statics.js';
export { allowIf } from './features/allow-if.js';
export { emitParallel } from './features/emit-parallel.js';
export { entries } from './features/entries.js';
export { intercept } from './features/intercept.js';
export { iterate } from './features/iterate.js';
export { pattern } from './features/pattern.js';
export { subscribe } from './features/subscribe.js';
export { subscriptions } from './features/subscriptions.js';
export { track } from './features/track.js';
export { waitFor, waitForAny } from './features/wait/wait-for.js';
// The instance types let users' emitted declarations name what `new` returns.
export type { AsyncResourceEmitter, Emitter, Listenable, Tapped } from '../types/emitter.js';
export type { EventEmitterEventMap, EventMap, EventTypes, Unsubscribe } from '../types/events.js';
export type {
  EmitResult,
  Interceptor,
  IterationOptions,
  ListenerEntry,
  Subscription,
  Tap,
  Tracker,
  WaitOptions,
} from '../types/features.js';
export type { Abortable, EventEmitterOptions, ListenerOptions } from '../types/options.js';
export type { Pattern } from '../types/patterns.js';
export type { EventEmitterAsyncResourceOptions } from '../types/statics.js';
