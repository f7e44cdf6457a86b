// Where a failure goes. Every way to emit answers to this file.
import type { Emit, EmitterState, ErrorHandler, Listener, Name } from '../../../types/internal.js';
import { defer, Host, kCapture } from '../../platform/events/host.js';
import { show } from '../../platform/inspect.js';
import { onNode } from '../../platform/on-node.js';
import { codedError } from '../../tools/errors.js';
import { thenIfPromise } from '../../tools/values.js';
import { labelOfStep } from '../listeners/entry.js';

/**
 * The emitters whose `onError` is running, each with the step that failed. Failures of the emits
 * that it starts there pass it by.
 */
export const handling = new Map<EmitterState, Listener | undefined>();

/** The handler for the failures of an emit that starts now. */
export function availableHandler(emitter: EmitterState, onError: ErrorHandler | undefined) {
  return onError && !handling.has(emitter) ? onError : undefined;
}

export function callHandler(
  onError: ErrorHandler,
  emitter: EmitterState,
  name: Name,
  error: unknown,
  step: Listener | undefined,
): void {
  handling.set(emitter, step);
  try {
    onError.call(emitter, error, name);
  } finally {
    handling.delete(emitter);
  }
}

/** While a source emits a captured rejection, what its pipes lead to must not start a loop either. */
export function captures(emitter: EmitterState): unknown {
  const source = emitter._emitpipe?.source;
  return emitter[kCapture] && (!source || captures(source));
}

/** Sees to the rejection of a result that nobody awaits. */
export function watchRejection(emit: Emit, result: unknown): void {
  const { emitter, name, args, step } = emit;
  const handler = emit.onError ?? emit.onRejection;
  if (captures(emitter)) captureRejection(emitter, name, result, args);
  else if (handler)
    thenIfPromise(result, undefined, (error) => callHandler(handler, emitter, name, error, step));
}

export function nameCheck(step: Listener, name: Name): string {
  return `The check ${labelOfStep(step) || '(anonymous)'} of ${show(name)}`;
}

/** For a guard or a check whose verdict comes too late. */
export function unawaitedError({ name }: Emit, step: Listener): Error {
  const { kind = 'guard' } = step._entry!.options;
  const subject = onNode && kind === 'check' ? nameCheck(step, name) : `A ${kind}`;
  const message = `${subject} must not return a promise, unless emitAsync awaits it`;
  return codedError(TypeError, 'ERR_INVALID_RETURN_VALUE', message);
}

function captureRejection(emitter: EmitterState, name: Name, result: unknown, args: unknown[]) {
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
