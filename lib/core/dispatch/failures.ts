// Where a failure goes. Every way to emit answers to this file.
import type { EmitterState, ErrorHandler, Listener, Name } from '../../../types/internal.js';
import { defer, Host, kCapture } from '../../platform/events/host.js';
import { isThenable } from '../../tools/values.js';

/** The handlers that are running now. Failures of the emits that they start pass them by. */
const running = new Set<ErrorHandler>();

/** The handler for the failures of an emit that starts now. */
export function availableHandler(onError: ErrorHandler | undefined): ErrorHandler | undefined {
  return onError && !running.has(onError) ? onError : undefined;
}

export function callHandler(
  onError: ErrorHandler,
  emitter: EmitterState,
  name: Name,
  error: unknown,
): void {
  running.add(onError);
  try {
    onError.call(emitter, error, name);
  } finally {
    running.delete(onError);
  }
}

/** Sees to the rejection of a result that nobody awaits. */
export function watchRejection(
  onError: ErrorHandler | undefined,
  emitter: EmitterState,
  name: Name,
  result: unknown,
  ...args: unknown[]
): void {
  if (emitter[kCapture]) captureRejection(emitter, name, result, ...args);
  else if (onError && isThenable(result)) sendRejection(onError, emitter, name, result);
}

function sendRejection(
  onError: ErrorHandler,
  emitter: EmitterState,
  name: Name,
  result: PromiseLike<unknown>,
): void {
  Promise.resolve(result).catch((error) => callHandler(onError, emitter, name, error));
}

function captureRejection(emitter: EmitterState, name: Name, result: unknown, ...args: unknown[]) {
  try {
    // `then` may be a getter: read it once, and treat its throw as an error.
    const then = (result as { then?: unknown } | null)?.then;
    if (typeof then !== 'function') return;
    then.call(result, undefined, (error: unknown) =>
      defer(() => emitRejection(emitter, name, error, args)),
    );
  } catch (error) {
    emitter.emit('error', error);
  }
}

function emitRejection(emitter: EmitterState, name: Name, error: unknown, args: unknown[]): void {
  const handler = emitter[Host.captureRejectionSymbol];
  if (typeof handler === 'function') {
    (handler as Listener).call(emitter, error, name, ...args);
    return;
  }
  // A derived emitter captures because its source does, so the source may be where errors are heard.
  const source = emitter._emitpipe?.source;
  if (source && !emitter._events?.error) return emitRejection(source, name, error, args);
  // An 'error' listener that rejects too must not start a loop.
  const capture = emitter[kCapture];
  emitter[kCapture] = false;
  try {
    emitter.emit('error', error);
  } finally {
    emitter[kCapture] = capture;
  }
}
