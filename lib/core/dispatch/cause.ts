// A run that a tap starts reports to the run that caused it: who heard the event, and what failed.
import type { Emit, EmitterState, Follower, Name } from '../../../types/internal.js';
import { onNode } from '../../platform/on-node.js';
import { promiseTry } from '../../tools/values.js';
import { isOurMethod } from '../listeners/brand.js';
import { Run } from './run.js';
import { addToSetting } from './settings.js';
import { type RunClass, runSync, startRun } from './start.js';

/** A tap that is hearing an event of its source. */
export interface Cause {
  emit: Emit | undefined;
  /** Whether the tap stands among the source's listeners, and is still taken for one who hears. */
  isHearer: boolean;
  /** Where the source cannot be reported to, counts those who hear the event there. */
  countOnSource?(next: Emit): number;
}

/** The run in which an `'error'` began, which taps may have passed on to this one. */
export function firstRunOf(emit: Emit): Emit {
  return (emit as Run).first ?? emit;
}

/** How many listeners hear the `'error'` of a first run, there and down the pipes. */
export function hearersOf(first: Emit): number {
  return (first as Run).hearers ?? first.listeners.length;
}

/** An `'error'` throws only if nobody hears it anywhere, and then in the run that began it all. */
function reportHearers(cause: Cause, next: Run): void {
  const parent = cause.emit as Run;
  const first = cause.countOnSource ? next : (parent.first ?? parent);
  first.hearers ??= cause.countOnSource?.(next) ?? first.listeners.length;
  if (first !== next && cause.isHearer) {
    first.hearers--;
    cause.isHearer = false;
  }
  first.hearers += next.listeners.length;
  next.first = first;
  next.heard = true;
  first.heard = first.hearers > 0;
}

/**
 * Has the next run of that name report who hears it, which matters for `'error'` alone. An override
 * of `emit` may start other runs around it.
 */
export function starterFor(cause: Cause | undefined, name: Name): Follower | undefined {
  if (!cause || name !== 'error') return undefined;
  let hasReported = false;
  return {
    follow(next: Run) {
      if (hasReported || next.name !== name || next.first) return false;
      hasReported = true;
      reportHearers(cause, next);
      return false;
    },
  };
}

/** What comes out of a derived emitter has been past the `onError` that it shares with its source. */
function reportFailure(parent: Run, error: unknown): never {
  const { onError } = parent;
  parent.derivedFailures ??= [];
  parent.derivedFailures.push(error);
  // The run of an older copy takes no report.
  if (!(parent instanceof Run)) {
    (parent as Run).onError = function (failure, name) {
      if (failure === error) throw error;
      onError!.call(this, failure, name);
    };
  }
  throw error;
}

/** Emits on a derived emitter through its `emit`. */
export function forward(derived: EmitterState, name: Name, args: unknown[], starter?: Follower) {
  if (!starter) return derived.emit(name, ...args);
  // The way below serves any `emit`, but is slower.
  if (onNode && isOurMethod(derived.emit))
    return runSync(derived, name, args, { starter }).listeners.length > 0;
  const stop = addToSetting(derived, 'followers', starter);
  try {
    return derived.emit(name, ...args);
  } finally {
    stop();
  }
}

/** Emits on a derived emitter in the manner of the cause's emit. Returns what that has to await. */
export function passOn(derived: EmitterState, name: Name, args: unknown[], cause?: Cause): unknown {
  const parent = cause?.emit as Run | undefined;
  const sharesOnError =
    parent?.onError && parent.emitter._emitpipe!.onError === derived._emitpipe!.onError;
  const own = starterFor(cause, name);
  const starter = parent?.receiving?.passOn?.(own) ?? own;
  if (parent?.awaited) {
    const passing = promiseTry(() =>
      startRun(parent.constructor as RunClass, derived, name, args, { starter }),
    );
    return sharesOnError ? passing.catch((error) => reportFailure(parent, error)) : passing;
  }
  if (!sharesOnError) forward(derived, name, args, starter);
  else {
    try {
      forward(derived, name, args, starter);
    } catch (error) {
      reportFailure(parent, error);
    }
  }
  return undefined;
}
