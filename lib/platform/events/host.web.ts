// What `host.ts` takes from Node, for runtimes that have no `node:events`.
import type { EmitterState, HostStatics, List, Members } from '../../../types/internal.js';
import { assertAtLeast, assertType, codedError, invalidType } from '../../tools/errors.js';
import { show } from '../inspect.js';
import { addAbortListener } from './abort.web.js';
import { on, once } from './once-and-on.web.js';

export { hearAbort } from './abort.web.js';

export const kCapture = Symbol.for('emitpipe.capture');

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

type Limited = Partial<typeof prototype> & EmitterState;

/** An EventTarget on the web has no listener limit, and does not show its listeners. */
function assertHas(emitter: Limited, method: keyof Limited, argument = 'emitter'): void {
  if (typeof emitter?.[method] === 'function' || emitter instanceof EventTarget) return;
  throw invalidType(argument, 'an instance of EventEmitter or EventTarget', emitter);
}

export const Host = {
  prototype,
  once,
  on,
  addAbortListener,
  errorMonitor: Symbol.for('events.errorMonitor'),
  captureRejectionSymbol: Symbol.for('nodejs.rejection'),
  getEventListeners(emitter: Limited, name: string) {
    assertHas(emitter, 'listeners');
    return emitter.listeners?.(name) ?? [];
  },
  getMaxListeners(emitter: Limited) {
    assertHas(emitter, 'getMaxListeners');
    return emitter.getMaxListeners?.() ?? 0;
  },
  setMaxListeners(limit = defaultMaxListeners, ...emitters: Limited[]) {
    assertAtLeast(limit, 0, 'setMaxListeners');
    if (!emitters.length) defaultMaxListeners = limit;
    for (const emitter of emitters) {
      assertHas(emitter, 'setMaxListeners', 'eventTargets');
      emitter.setMaxListeners?.(limit);
    }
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
} satisfies Members<HostStatics> as unknown as HostStatics;

export function adoptList(list: List): List {
  return list;
}

export function editable(list: List): List {
  return list;
}

export function readyForRemoval(..._args: unknown[]): void {}

export function liftTargetLimit(_source: object): (() => void) | undefined {
  return undefined;
}

export function initHostState(_emitter: EmitterState): void {}

export function domainOf(_emitter: EmitterState): EmitterState['domain'] {
  return undefined;
}

export function throwUnheard(_emitter: EmitterState, [context]: unknown[]): void {
  if (context instanceof Error) throw context;
  const error = codedError(Error, 'ERR_UNHANDLED_ERROR', `Unhandled error. (${show(context)})`);
  throw Object.assign(error, { context });
}

export function defer(task: () => void): void {
  queueMicrotask(task);
}
