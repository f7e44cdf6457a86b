// An entry is a listener together with its options, in the form of one function. That way it
// passes through any override of `on`, and runs on any emitter.
import type {
  AnyEmitter,
  EmitterState,
  EntryOptions,
  Follower,
  Listener,
  Name,
  Traits,
} from '../../../types/internal.js';
import { onNode } from '../../platform/on-node.js';
import { codedError } from '../../tools/errors.js';
import { isThenable } from '../../tools/values.js';
import { noteEnds } from './hidden-guard.js';

export const DEFAULT_PRIORITY = 50;

export function priorityOf(stored: Listener): number {
  return stored._entry?.priority ?? DEFAULT_PRIORITY;
}

/** For `sort`. Equal infinite priorities subtract to NaN, which is a tie. */
export function byPriority(one: Listener, other: Listener): number {
  return priorityOf(one) - priorityOf(other) || 0;
}

export function isGuard(stored: Listener | undefined): boolean | undefined {
  return stored?._entry?.options.guard;
}

export function followerOf(stored: Listener | undefined): Follower | undefined {
  const subscriber = stored?._entry?.options.subscriber;
  return subscriber?.follow && (subscriber as Follower);
}

/** The function that the user passed in. */
export function unwrap(stored: Listener): Listener {
  return stored.listener ?? stored;
}

/** What logs, timeouts and traces call a step. */
export function labelOfStep(step: Listener): string {
  return step._entry?.options.label ?? unwrap(step).name;
}

/** Whether `stored` is `listener`, or an entry for it. */
export function matches(stored: Listener, listener: Listener): boolean {
  return (
    stored === listener || stored.listener === listener || stored._entry?.callback === listener
  );
}

/** Takes a listener that has left its emitter off its abort signal. */
export function removeAbortListener(stored: Listener): void {
  stored._entry?.removeAbortListener?.();
}

/** Removes an entry, through any override of `removeListener`. */
export function removeEntry(source: AnyEmitter, name: Name, entry: Listener): void {
  removeAbortListener(entry);
  entry._entry!.removed = true;
  if (entry._entry!.removeWrapped) entry._entry!.removeWrapped();
  else source.removeListener(name, entry);
}

/** Makes a function of our own an entry. It keeps the place of a `callback` that is one too. */
export function toEntry(
  own: Listener,
  { priority, observe }: EntryOptions,
  traits: Traits,
  callback?: Listener,
): Listener {
  const inner = callback?._entry;
  if (callback) own.listener = unwrap(callback);
  own._entry = {
    priority: priority ?? inner?.priority ?? DEFAULT_PRIORITY,
    observe: observe || inner?.observe || false,
    options: traits,
    callback,
    transparent: undefined,
    hear: undefined,
    removed: false,
    removeAbortListener: inner?.removeAbortListener,
  };
  return own;
}

/** A `once` listener with no options, in the same form as Node's. */
export function wrapOnce(source: AnyEmitter, name: Name, listener: Listener): Listener {
  let fired = false;
  const wrapper: Listener = (...args) => {
    if (fired) return;
    fired = true;
    source.removeListener(name, wrapper);
    return Reflect.apply(listener, source, args);
  };
  wrapper.listener = listener;
  return wrapper;
}

function passes(verdict: unknown): unknown {
  if (!isThenable(verdict)) return verdict;
  const message = 'The "predicate" of a listener must not return a promise';
  throw codedError(TypeError, 'ERR_INVALID_RETURN_VALUE', message);
}

/** Of an observer's result only a promise is kept, to be awaited or to have its rejection heard. */
export function observed(source: AnyEmitter, result: unknown): unknown {
  // Without a pipeline the result does no harm, and may not be looked at.
  if ((source as EmitterState)._emitpipe?.pipeline === false) return result;
  try {
    return isThenable(result) ? result : undefined;
  } catch {
    return undefined;
  }
}

export function createEntry(
  source: AnyEmitter,
  name: Name,
  listener: Listener,
  options: EntryOptions,
): Listener {
  // An override of `on` may hand an entry on with options of its own, which must not undo the entry's.
  const inner = listener._entry?.options;
  const { once, predicate, context, label = inner?.label, events = inner?.events } = options;
  const guard = options.guard || inner?.guard;
  const observe = options.observe && !guard;
  const callback = (guard && listener._verdict) || listener;
  let fired = false;
  const call: Listener = function (...args) {
    const receiver = once ? source : this;
    const self = context === undefined ? receiver : context;
    if (predicate && !fired && !passes(Reflect.apply(predicate, self, args))) return;
    if (fired) return;
    if (once) {
      fired = true;
      removeEntry(source, name, entry);
    }
    const result = Reflect.apply(callback, self, args);
    return observe && result !== undefined ? observed(source, result) : result;
  };
  const entry = onNode && guard ? noteEnds(call, source, name) : call;
  toEntry(
    entry,
    { priority: options.priority, observe },
    { ...inner, guard, label, events },
    callback,
  );
  const isTransparent = !(once || predicate || observe) && context === undefined;
  if (onNode && isTransparent) entry._entry!.transparent = entry;
  return entry;
}
