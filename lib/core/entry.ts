// An entry is a listener together with its options, in the form of one function. That way it
// passes through any override of `on`, and runs on any emitter.
import type { Listener, Name, Source } from '../../types/internal.js';
import type { ListenerOptions } from '../../types/options.js';
import { codedError } from '../platform/errors.js';
import { onAbort } from './abort.js';
import { isThenable } from './rules.js';

const DEFAULT_PRIORITY = 50;

/** Looking for options that are not there takes time, so nothing does until some exist. */
let anyEntries = false;

export function priorityOf(stored: Listener): number {
  // A plain listener's own `priority` property is not ours to read.
  return anyEntries && stored.proc ? (stored.priority ?? DEFAULT_PRIORITY) : DEFAULT_PRIORITY;
}

/** The function that the user passed in. */
export function unwrap(stored: Listener): Listener {
  return stored.listener ?? stored;
}

/** Whether `stored` is `listener`, or an entry for it. */
export function matches(stored: Listener, listener: Listener): boolean {
  return stored === listener || stored.listener === listener || stored.proc === listener;
}

/** Takes a listener that has left its emitter off its abort signal. */
export function release(stored: Listener): void {
  if (anyEntries) stored.leaveSignal?.();
}

/** Removes an entry, through any override of `removeListener`. */
export function dismiss(source: Source, name: Name, entry: Listener): void {
  release(entry);
  source.removeListener(name, entry);
}

function passes(verdict: unknown): unknown {
  if (!isThenable(verdict)) return verdict;
  const message = 'The "predicate" of a listener must not return a promise';
  throw codedError(TypeError, 'ERR_INVALID_RETURN_VALUE', message);
}

/** A `once` listener with no options, in the same form as Node's. */
export function wrapOnce(source: Source, name: Name, listener: Listener): Listener {
  let spent = false;
  const wrapper: Listener = (...args) => {
    if (spent) return;
    spent = true;
    source.removeListener(name, wrapper);
    return Reflect.apply(listener, source, args);
  };
  wrapper.listener = listener;
  return wrapper;
}

/** Lets a function of our own be its own entry, which weighs less than a wrapper. */
export function asEntry(listener: Listener, priority: number): Listener {
  anyEntries = true;
  // It gets no `listener` property: outside code may follow those until there is none.
  listener.proc = listener;
  listener.priority = priority;
  return listener;
}

export function createEntry(
  source: Source,
  name: Name,
  proc: Listener,
  { priority = priorityOf(proc), predicate, observe, context }: ListenerOptions,
  once?: boolean,
): Listener {
  anyEntries = true;
  let spent = false;
  const entry: Listener = function (...args) {
    const self = context !== undefined ? context : once ? source : this;
    if (predicate && !spent && !passes(Reflect.apply(predicate, self, args))) return;
    if (spent) return;
    if (once) {
      spent = true;
      dismiss(source, name, entry);
    }
    const result = Reflect.apply(proc, self, args);
    // An observer's promise is still awaited, and its rejection captured.
    return observe && !isThenable(result) ? undefined : result;
  };

  // `proc` is an entry itself when an override of `on` adds options to one.
  entry.listener = unwrap(proc);
  entry.proc = proc;
  entry.priority = priority;
  if (proc.leaveSignal) entry.leaveSignal = proc.leaveSignal;
  if (observe || proc.heeded === false) entry.heeded = false;
  if (!(once || predicate || observe) && context === undefined) entry.forwarder = entry;
  return entry;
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
  if (signal) {
    const leaveOwn = onAbort(signal, leave, entry.priority);
    const leaveInner = entry.leaveSignal;
    entry.leaveSignal = () => {
      leaveOwn();
      leaveInner?.();
    };
  }
  try {
    add(source, name, entry, prepend);
  } catch (error) {
    release(entry);
    throw error;
  }
  // A 'newListener' handler may have aborted before the entry was there to remove.
  if (signal?.aborted) leave();
}
