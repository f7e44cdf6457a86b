// An entry is a listener together with its options, in the form of one function. That way it
// passes through any override of `on`, and runs on any emitter.
import type { Listener, Name, Source } from '../../types/internal.js';
import type { ListenerOptions } from '../../types/options.js';
import { codedError } from '../platform/errors.js';
import { onAbort } from './abort.js';
import { isThenable } from './rules.js';

const DEFAULT_PRIORITY = 50;

export function priorityOf(stored: Listener): number {
  // A plain listener's own `priority` property is not ours to read.
  return (stored.listener && stored.priority) ?? DEFAULT_PRIORITY;
}

/** The function that the user passed in. */
export function unwrap(stored: Listener): Listener {
  return stored.listener ?? stored;
}

/** Whether `stored` is `listener`, or an entry for it. */
export function matches(stored: Listener, listener: Listener): boolean {
  if (stored === listener) return true;
  const original = stored.listener;
  return original !== undefined && (original === listener || stored.proc === listener);
}

/** Takes a listener that has left its emitter off its abort signal. */
export function release(stored: Listener): void {
  if (stored.listener && stored.proc) {
    stored.release?.();
    release(stored.proc);
  }
}

/** Removes an entry, through any override of `removeListener`. */
export function dismiss(source: Source, name: Name, entry: Listener): void {
  entry.release?.();
  source.removeListener(name, entry);
}

function passes(verdict: unknown): unknown {
  if (!isThenable(verdict)) return verdict;
  const message = 'The "predicate" of a listener must not return a promise';
  throw codedError(TypeError, 'ERR_INVALID_RETURN_VALUE', message);
}

export function createEntry(
  source: Source,
  name: Name,
  proc: Listener,
  options: ListenerOptions | undefined,
  once?: boolean,
): Listener {
  const predicate = options?.predicate;
  const observe = options?.observe;
  const context = options?.context;
  let spent = false;

  const wrapper: Listener = function (...args) {
    const self = context !== undefined ? context : once ? source : this;
    if (predicate && !spent && !passes(Reflect.apply(predicate, self, args))) return;
    if (spent) return;
    if (once) {
      spent = true;
      dismiss(source, name, wrapper);
    }
    const result = Reflect.apply(proc, self, args);
    // An observer's promise is still awaited, and its rejection captured.
    return observe && !isThenable(result) ? undefined : result;
  };

  wrapper.listener = proc;
  if (options) {
    // An override of `on` may add options to a function that is an entry already.
    wrapper.listener = unwrap(proc);
    wrapper.proc = proc;
    wrapper.priority = options.priority ?? priorityOf(proc);
    if (observe || proc.heeded === false) wrapper.heeded = false;
    if (!(once || predicate || observe) && context === undefined) wrapper.forwarder = wrapper;
  }
  return wrapper;
}

/** Adds an entry by calling `add`, and ties it to the signal in `options`, if there is one. */
export function enlist<Target extends Source>(
  source: Target,
  name: Name,
  entry: Listener,
  { signal }: ListenerOptions,
  add: (source: Target, name: Name, entry: Listener, prepend?: boolean) => void,
  prepend?: boolean,
): void {
  if (signal?.aborted) return;
  const leave = () => dismiss(source, name, entry);
  if (signal) entry.release = onAbort(signal, leave);
  try {
    add(source, name, entry, prepend);
  } catch (error) {
    release(entry);
    throw error;
  }
  // A 'newListener' handler may have aborted before the entry was there to remove.
  if (signal?.aborted) leave();
}
