// What a listener's return value does. Every way to emit answers to this file.
import type { Emitter, Listener, Name } from '../../types/internal.js';
import { kCapture } from '../platform/host.js';
import { isMetaEvent } from './settings.js';

/** `false` stops the run, an array holds the next args, and `undefined` changes nothing. */
export type Effect = false | unknown[] | undefined;

/** A literal, `arguments` or a null-prototype object, from any realm. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return !prototype || !Object.getPrototypeOf(prototype);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === 'function';
}

function isArrayLike(value: unknown): value is ArrayLike<unknown> {
  if (
    typeof value !== 'object' ||
    !value ||
    !Object.hasOwn(value, 'length') ||
    !isPlainObject(value)
  )
    return false;
  // Counting up stops at the first gap, so a huge `length` costs nothing.
  const { length } = value;
  let count = 0;
  while (count !== length && Object.hasOwn(value, count)) count++;
  return count === length;
}

/** A quick test for the commonest results that call for nothing at all. */
export function isInert(emitter: Emitter, result: unknown): boolean {
  if (result instanceof Promise) return !emitter[kCapture];
  return result === true || typeof result === 'number' || typeof result === 'string';
}

export function effectOf(result: unknown): Effect {
  if (result === false) return false;
  return Array.isArray(result) || isArrayLike(result) ? Array.from(result) : undefined;
}

export function isHeeded(emitter: Emitter, name: Name, step: Listener): boolean {
  return step.heeded ?? (emitter._emitpipe?.pipeline !== false && !isMetaEvent(name));
}
