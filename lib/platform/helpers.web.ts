// The functions of `node:events` that the browser build has to bring itself.
import type { AnyEmitter, Listener, Name } from '../../types/internal.js';
import type { IterateOptions } from '../../types/statics.js';
import { kDispose } from './dispose.js';
import { abortError, assertSignal, assertType } from './errors.js';
import { listen } from './listen.js';

type Pausable = AnyEmitter & { pause?(): void; resume?(): void };

export function addAbortListener(signal: AbortSignal, listener: () => void) {
  assertSignal(signal ?? null, 'signal');
  assertType(listener, 'function', 'listener');
  if (signal.aborted) queueMicrotask(listener);
  else signal.addEventListener('abort', listener, { once: true });
  return { [kDispose]: () => signal.removeEventListener('abort', listener) };
}

/** Hears `name`, and calls `fail` on an error or an abort. Returns the ways to stop. */
function watch(
  source: AnyEmitter,
  name: Name,
  options: IterateOptions,
  hear: Listener,
  fail: Listener,
) {
  const signal = options.signal as AbortSignal | undefined;
  assertSignal(signal);
  if (signal?.aborted) throw abortError(signal.reason);
  const stops = [listen(source, name, hear)];
  if (name !== 'error' && 'on' in source) stops.push(listen(source, 'error', fail));
  if (signal) stops.push(listen(signal, 'abort', () => fail(abortError(signal.reason))));
  return stops;
}

export function once(source: AnyEmitter, name: Name, options: IterateOptions = {}) {
  return new Promise((resolve, reject) => {
    const settle = (how: (value: unknown) => void, value: unknown) => {
      for (const stop of stops) stop();
      how(value);
    };
    const stops = watch(
      source,
      name,
      options,
      (...args) => settle(resolve, args),
      (error) => settle(reject, error),
    );
  });
}

export function on(source: Pausable, name: Name, options: IterateOptions = {}) {
  const { close = [], highWaterMark = Infinity, lowWaterMark = 1 } = options;
  const unread: unknown[] = [];
  const readers: ((result: unknown) => void)[] = [];
  let failure: [unknown] | undefined;
  let paused = false;
  let done = false;

  const next = async () => {
    if (unread.length) {
      const value = unread.shift();
      if (paused && unread.length < lowWaterMark) {
        paused = false;
        source.resume?.();
      }
      return { value, done: false };
    }
    if (failure?.length) throw failure.pop();
    return done ? { value: undefined, done } : new Promise((reader) => readers.push(reader));
  };
  const end = async () => {
    done = true;
    for (const stop of stops) stop();
    for (const reader of readers.splice(0)) reader(next());
    return { value: undefined, done };
  };
  const fail = (error: unknown) => {
    failure = [error];
    return end();
  };
  const hear = (...args: unknown[]) => {
    unread.push(args);
    readers.shift()?.(next());
    if (!paused && unread.length > highWaterMark) {
      paused = true;
      source.pause?.();
    }
  };

  const stops = watch(source, name, options, hear, fail);
  for (const closer of close) stops.push(listen(source, closer, end));
  const iterator = { next, return: end, throw: fail, [Symbol.asyncIterator]: () => iterator };
  return iterator;
}
