// What `host.ts` takes from Node, for runtimes that have no `node:events`.
import type { EmitterState, List } from '../../types/internal.js';
import type { HostStatics } from '../../types/statics.js';
import { assertAtLeast, assertType, codedError } from './errors.js';
import { addAbortListener, on, once } from './helpers.web.js';
import { show } from './inspect.js';

export const kCapture = Symbol();

let defaultMaxListeners = 10;

const prototype = {
  [kCapture]: false,
  setMaxListeners(this: EmitterState, limit: number) {
    assertAtLeast(limit, 0, 'setMaxListeners');
    this._maxListeners = limit;
    return this;
  },
  getMaxListeners(this: EmitterState) {
    return this._maxListeners ?? defaultMaxListeners;
  },
};

type Limited = Partial<typeof prototype> & EmitterState & { listeners?(name: string): unknown[] };

// An EventTarget on the web has no listener limit, and does not show its listeners.
export const Host = {
  prototype,
  once,
  on,
  addAbortListener,
  errorMonitor: Symbol('events.errorMonitor'),
  captureRejectionSymbol: Symbol.for('nodejs.rejection'),
  getEventListeners: (emitter: Limited, name: string) => emitter.listeners?.(name) ?? [],
  getMaxListeners: (emitter: Limited) => emitter.getMaxListeners?.() ?? 0,
  setMaxListeners(limit = defaultMaxListeners, ...emitters: Limited[]) {
    if (!emitters.length) Host.defaultMaxListeners = limit;
    for (const emitter of emitters) emitter.setMaxListeners?.(limit);
  },
  get defaultMaxListeners() {
    return defaultMaxListeners;
  },
  set defaultMaxListeners(limit) {
    assertAtLeast(limit, 0, 'defaultMaxListeners');
    defaultMaxListeners = limit;
  },
  get captureRejections() {
    return prototype[kCapture];
  },
  set captureRejections(capture) {
    assertType(capture, 'boolean', 'EventEmitter.captureRejections');
    prototype[kCapture] = capture;
  },
} as unknown as HostStatics;

export function adoptList(list: List): List {
  return list;
}

export function editable(list: List): List {
  return list;
}

export function joinDomain(_emitter: EmitterState): void {}

export function domainOf(_emitter: EmitterState): EmitterState['domain'] {
  return undefined;
}

export function throwUnheard(_emitter: EmitterState, [context]: unknown[]): void {
  if (context instanceof Error) throw context;
  const error = codedError(Error, 'ERR_UNHANDLED_ERROR', `Unhandled error. (${show(context)})`);
  throw Object.assign(error, { context });
}

export function warn(warning: Error): void {
  console.warn(warning);
}

export function defer(task: () => void): void {
  queueMicrotask(task);
}
