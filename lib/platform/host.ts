// What the core takes from Node. `host.web.ts` stands in for this file in the browser build.
import { EventEmitter } from 'node:events';
import type { EmitterState, List, Listener } from '../../types/internal.js';
import type { HostStatics } from '../../types/statics.js';

/** The emitter that ours inherits from, and whose statics and defaults it shares. */
export const Host = EventEmitter as unknown as HostStatics;

const node = EventEmitter as unknown as { usingDomains: boolean; init(this: EmitterState): void };

function privateSymbol(holder: object, description: string): symbol | undefined {
  return Object.getOwnPropertySymbols(holder).find((key) => key.description === description);
}

/** Node's own key, so that its methods and ours agree on who captures rejections. */
export const kCapture = privateSymbol(EventEmitter.prototype, 'kCapture') as symbol;

// Newer Nodes count on each list the emits that are reading it, and do not copy it first.
const sample = new EventEmitter()
  .on('sample', Object)
  .on('sample', Object) as unknown as EmitterState;
const kEmitting = privateSymbol(sample._events!.sample!, 'events.emitting');

type Counted = List & Record<symbol, number>;

/** Readies a new list for Node's own methods, which may be called on our emitters. */
export function adoptList(list: List): List {
  if (kEmitting) (list as Counted)[kEmitting] = 0;
  return list;
}

/** The list itself, or a copy while Node's own `emit` is reading it. */
export function editable(list: List): List {
  return kEmitting && (list as Counted)[kEmitting] ? copyList(list) : list;
}

function copyList(list: List): List {
  return Object.assign(adoptList(list.slice()), list.warned && { warned: true });
}

/** Binds a new emitter to the active domain, once `node:domain` is loaded. */
export function joinDomain(emitter: EmitterState): void {
  if (node.usingDomains) node.init.call(emitter);
}

export function domainOf(emitter: EmitterState): EmitterState['domain'] {
  return node.usingDomains ? emitter.domain : undefined;
}

/** Throws an `'error'` that nobody hears, or hands it to the emitter's domain. */
export function throwUnheard(emitter: EmitterState, args: unknown[]): void {
  // Only Node can add "Emitted 'error' event at" to a crash report. A stand-in with no
  // listeners keeps it from telling the error monitors a second time.
  const standIn = { __proto__: EventEmitter.prototype, constructor: emitter.constructor };
  const emit = EventEmitter.prototype.emit as Listener;
  emit.call(domainOf(emitter) ? emitter : standIn, 'error', ...args);
}

export function warn(warning: Error): void {
  process.emitWarning(warning);
}

/** Runs `task` soon and outside any promise, so that a throw in it is an uncaught exception. */
export function defer(task: () => void): void {
  process.nextTick(task);
}
