// `addAbortListener` of `node:events`, for the browser build.
import { assertSignal, assertType } from '../../tools/errors.js';
import { kDispose } from '../dispose.js';

/** Hears an abort even if its propagation is stopped. Returns the way to stop. */
export function hearAbort(signal: AbortSignal, listener: (event: Event) => void): () => void {
  // A signal that follows this one gets an event of its own, which no other listener can stop.
  const follows = signal instanceof AbortSignal && 'any' in AbortSignal;
  const signals = follows ? [signal, AbortSignal.any([signal])] : [signal];
  const stop = () => signals.forEach((one) => one.removeEventListener('abort', hear));
  function hear(event: Event) {
    stop();
    listener.call(signal, event);
  }
  for (const one of signals) one.addEventListener('abort', hear);
  return stop;
}

export function addAbortListener(signal: AbortSignal, listener: (event: Event) => void) {
  assertSignal(signal ?? null, 'signal');
  assertType(listener, 'function', 'listener');
  if (!signal.aborted) return { [kDispose]: hearAbort(signal, listener) };
  let disposed = false;
  queueMicrotask(() => {
    if (!disposed) listener(new Event('abort'));
  });
  return {
    [kDispose]: () => {
      disposed = true;
    },
  };
}
