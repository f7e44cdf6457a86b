// What a listener's return value does. Every way to emit answers to this file.
import type { EmitterState, Listener, Settings } from '../../../types/internal.js';
import { kCapture } from '../../platform/events/host.js';
import { onNode } from '../../platform/on-node.js';
import { isPlainObject } from '../../tools/values.js';
import { isGuard } from '../listeners/entry.js';
import { hasGuardNote } from '../listeners/hidden-guard.js';

/** `false` stops the run, an array holds the next args, and `undefined` changes nothing. */
export type Effect = false | unknown[] | undefined;

function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  if (typeof value !== 'object' || !value) return false;
  if (!Object.hasOwn(value, 'length') || !isPlainObject(value)) return false;
  // Counting up stops at the first gap, so a huge `length` costs nothing.
  const { length } = value;
  let count = 0;
  while (count !== length && Object.hasOwn(value, count)) count++;
  return count === length;
}

export function effectOf(result: unknown): Effect {
  if (result === false) return false;
  if (!Array.isArray(result) && !isArrayLike(result)) return undefined;
  // By index, as a hot list reads it: a subclass may have an iterator of its own.
  const args = [];
  for (let index = 0, { length } = result; index < length; index++) args.push(result[index]);
  return args;
}

/** Whether a step's result is of interest beyond what it does to the pipeline. */
export function isWatched(emitter: EmitterState, settings: Settings | undefined, step: Listener) {
  if (onNode && hasGuardNote(emitter)) return true;
  return emitter[kCapture] || settings?.onError || settings?.resultWatchers || isGuard(step);
}

/** A quick test for the commonest results that call for nothing, with which a fast path goes on. */
export function isInert(
  emitter: EmitterState,
  settings: Settings | undefined,
  step: Listener,
  result: unknown,
): boolean {
  if (result === true || typeof result === 'number' || typeof result === 'string') return true;
  if (isWatched(emitter, settings, step)) return false;
  return settings?.pipeline === false || result instanceof Promise;
}
