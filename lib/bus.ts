// The entry point `emitpipe/bus`.
export { addressed } from './bus/addressed.js';
export { attach, detach } from './bus/attach.js';
export { Bus, bus, getPipe } from './bus/bus.js';
export { onEvent, pipeAware } from './bus/decorators.js';
export { ANY } from './tools/names.js';
export type { Address, Addressed, EventDetails } from '../types/bus.js';
export type { Emitter } from '../types/emitter.js';
// A star, since TypeScript follows only that to the interface that users augment.
export type * from '../types/pipes.js';
