// What the core takes from Node. `host.web.ts` stands in for this file in the browser build.
import { EventEmitter } from 'node:events';
import type {
  EmitterState,
  HostStatics,
  List,
  Listener,
  Members,
  Name,
} from '../../../types/internal.js';
import { probeHost } from './probe-host.js';

/** The emitter that ours inherits from, and whose statics and defaults it shares. */
export const Host = EventEmitter satisfies Members<HostStatics> as unknown as HostStatics;

const node = EventEmitter as unknown as { usingDomains: boolean; init(this: EmitterState): void };

const { captureKey, shapeKey, readersKey, readsInPlace } = probeHost(EventEmitter);

/** Node's own key if it has one, so that its methods and ours agree on who captures rejections. */
export const kCapture: symbol = captureKey ?? Symbol.for('emitpipe.capture');

/** Gives a new emitter the rest of what Node's have, so that the two print alike. */
export function initHostState(emitter: EmitterState): void {
  if (shapeKey) emitter[shapeKey] = false;
  if (node.usingDomains) node.init.call(emitter);
}

type Counted = List & Record<symbol, number>;

/** Readies a new list for Node's own methods, which may be called on our emitters. */
export function adoptList(list: List): List {
  if (readersKey) (list as Counted)[readersKey] = 0;
  return list;
}

/** The list itself, or a copy if the host's own `emit` may be reading it. */
export function editable(list: List): List {
  const isRead = readersKey ? (list as Counted)[readersKey] : readsInPlace;
  return isRead ? copyList(list) : list;
}

function copyList(list: List): List {
  const { warned, followers } = list;
  return Object.assign(adoptList(list.slice()), warned && { warned }, followers && { followers });
}

/**
 * Node looks for a listener from the end, and waits leave from the front. Moving one to the end
 * first keeps a thousand waits from taking a million steps.
 */
export function readyForRemoval(emitter: EmitterState, name: Name, entry: Listener): void {
  const table = emitter._events;
  const stored = table?.[name];
  if (!Array.isArray(stored) || stored[0] !== entry) return;
  const list = editable(stored);
  table![name] = list;
  list.push(list.shift()!);
}

/** Switches off a target's leak warning. Returns the way to put its limit back. */
export function liftTargetLimit(source: object): (() => void) | undefined {
  try {
    const limit = Host.getMaxListeners(source as never);
    Host.setMaxListeners(0, source as never);
    return () => Host.setMaxListeners(limit, source as never);
  } catch {
    // It has no limit. Node 20 throws for a target whose limit is 0, too.
    return undefined;
  }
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

/** Hears an abort even if its propagation is stopped. Returns the way to stop. */
export function hearAbort(signal: AbortSignal, listener: () => void): () => void {
  // The result's key is of no use: under Jest, `Symbol.dispose` may be missing or another's.
  Host.addAbortListener(signal, listener);
  return () => signal.removeEventListener('abort', listener);
}

/** Runs `task` soon and outside any promise, so that a throw in it is an uncaught exception. */
export function defer(task: () => void): void {
  process.nextTick(task);
}
