// `once` and `on` of `node:events`, for the browser build.
import type { AnyEmitter, Listener, Name } from '../../../types/internal.js';
import type { IterateOptions } from '../../../types/statics.js';
import { asEmitter } from '../../tools/as-emitter.js';
import {
  abortError,
  assertAtLeast,
  assertSignal,
  invalidType,
  outOfRange,
} from '../../tools/errors.js';
import { Group } from '../../tools/group.js';
import { asyncIterator, PushIterator } from '../../tools/push-iterator.js';
import { hearAbort } from './abort.web.js';

type Source = AnyEmitter & { once?: AnyEmitter['on']; pause?(): void; resume?(): void };
/** Node also takes `highWatermark` and `lowWatermark`. */
type AnySpelling = IterateOptions & Record<string, unknown>;

function readSignal(options: IterateOptions): AbortSignal | undefined {
  if (typeof options !== 'object' || !options || Array.isArray(options)) {
    throw invalidType('options', 'of type object', options);
  }
  const signal = options.signal as AbortSignal | undefined;
  assertSignal(signal);
  if (signal?.aborted) throw abortError(signal.reason);
  return signal;
}

function readWaterMark(value: unknown, name: string): number {
  assertAtLeast(value, 1, name);
  if (Number.isSafeInteger(value)) return value as number;
  throw outOfRange(name, 'an integer', value);
}

function hearEach(source: Source, name: Name, listener: Listener): () => void {
  const emitter = asEmitter(source);
  emitter.on(name, listener);
  return () => emitter.removeListener(name, listener);
}

function hearOnce(source: Source, name: Name, listener: Listener): () => void {
  if (!source?.once) return hearEach(source, name, listener);
  source.once(name, listener);
  return () => source.removeListener(name, listener);
}

export function once(source: Source, name: Name, options: IterateOptions = {}) {
  return new Promise((resolve, reject) => {
    const signal = readSignal(options);
    const group = new Group();
    const settle = (how: (value: unknown) => void, value: unknown) => {
      group.end();
      how(value);
    };
    const fail = (error: unknown) => settle(reject, error);
    group.keep(() => hearOnce(source, name, (...args) => settle(resolve, args)));
    if (name !== 'error' && source.once) group.keep(() => hearOnce(source, 'error', fail));
    if (signal) group.keep(() => hearAbort(signal, () => fail(abortError(signal.reason))));
  });
}

export function on(source: Source, name: Name, options: AnySpelling = {}) {
  const signal = readSignal(options);
  const high = options.highWaterMark ?? options.highWatermark ?? Number.MAX_SAFE_INTEGER;
  const highWaterMark = readWaterMark(high, 'options.highWaterMark');
  const low = options.lowWaterMark ?? options.lowWatermark ?? 1;
  const lowWaterMark = readWaterMark(low, 'options.lowWaterMark');

  const group = new Group();
  let paused = false;
  const events = new PushIterator<unknown[]>(() => {
    paused = false;
    group.end();
  });
  const fail = (error: unknown) => events.fail(error);
  function hear(...args: unknown[]) {
    events.push(args);
    if (paused || events.unread <= highWaterMark) return;
    paused = true;
    source.pause!();
  }

  group.keep(() => hearEach(source, name, hear));
  if (name !== 'error' && 'on' in source) group.keep(() => hearEach(source, 'error', fail));
  for (const closer of options.close ?? [])
    group.keep(() => hearEach(source, closer, () => events.end()));
  if (signal) group.keep(() => hearAbort(signal, () => fail(abortError(signal.reason))));

  return asyncIterator({
    next() {
      const result = events.next();
      if (paused && events.unread < lowWaterMark) {
        paused = false;
        source.resume!();
      }
      return result;
    },
    async return() {
      events.end();
      return { value: undefined, done: true };
    },
    throw(error: unknown) {
      if (!(error instanceof Error))
        throw invalidType('EventEmitter.AsyncIterator', 'an instance of Error', error);
      fail(error);
    },
  });
}
