// One pass over what a message holds: its size, and what a plain structured clone would get wrong.
import type { Message } from '../../../types/bridge.js';
import { classTagOf } from '../../platform/kinds.js';
import type { Size } from '../load.js';

/** `bytes` is about what a structured clone takes. The count stops somewhere past the limit. */
export interface Survey extends Size {
  hasErrors: boolean;
  hasPartialViews: boolean;
}

/** Most events hold fewer, and a Set would cost more than all else that a link does for them. */
const FEW_OBJECTS = 16;
/** After this many holes, an array is read by its keys. */
const FEW_HOLES = 1000;
/** What these take of V8's heap, at most. An empty Map takes 200 bytes, and an error's stack more. */
const WEIGHTS = { value: 24, key: 48, object: 64, collection: 256, error: 2048 };

/** A test runner's sandbox has classes of its own, so kinds are told by their tag. */
export function kindOf(value: object): string {
  if (value instanceof Error) return 'Error';
  if (value.constructor === Object) return 'Object';
  const tag = classTagOf(value);
  return tag === 'DOMException' ? 'Error' : tag;
}

export function isError(value: unknown): value is Error {
  return typeof value === 'object' && !!value && kindOf(value) === 'Error';
}

/** A clone of such a view takes all of its buffer along. Shared memory is not copied. */
export function isPartialView(value: ArrayBufferView): boolean {
  return value.byteLength < value.buffer.byteLength && kindOf(value.buffer) === 'ArrayBuffer';
}

/** A character takes two bytes, unless all of its text is Latin-1. V8 knows that without a search. */
export function weightOfText(text: string): number {
  return text.length > 256 && !/[\u0100-\uffff]/.test(text) ? text.length : 2 * text.length;
}

/** With `stopsAtError` it only finds out whether there is one, and stays out of its cause. */
export function survey({ args, errors }: Message, limit: number, stopsAtError = false): Survey {
  const found = { bytes: 4, weight: 0, hasErrors: false, hasPartialViews: false };
  // The loop below takes in what is added on the way, and each object once.
  const objects: object[] = [args];
  let known: Set<object> | undefined;

  function count(value: unknown): void {
    const text = typeof value === 'bigint' ? value.toString(16) : value;
    found.bytes += typeof text === 'string' ? text.length + 2 : 4;
    found.weight += WEIGHTS.value + (typeof text === 'string' ? weightOfText(text) : 0);
    if (typeof value !== 'object' || !value) return;
    if (objects.length === FEW_OBJECTS) known ??= new Set(objects);
    if (known ? known.has(value) : objects.includes(value)) return;
    known?.add(value);
    objects.push(value);
    found.weight += WEIGHTS.object;
  }

  function countKeys(holder: object, keys = Object.keys(holder)): void {
    for (const key of keys) {
      found.bytes += key.length;
      found.weight += WEIGHTS.key + key.length;
      count((holder as Record<string, unknown>)[key]);
    }
  }

  function countItems(items: unknown[]): void {
    let holes = 0;
    for (let index = 0; index < items.length && found.bytes <= limit; index++) {
      if (items[index] !== undefined || index in items) count(items[index]);
      else holes++;
      if (holes > FEW_HOLES) {
        const rest = Object.keys(items).filter((key) => Number(key) > index);
        return countKeys(items, rest);
      }
    }
  }

  function countBuiltIn(value: object, kind: string): void {
    found.weight += kind === 'Error' ? WEIGHTS.error : WEIGHTS.collection;
    if (kind === 'Set') (value as Set<unknown>).forEach(count);
    else if (kind === 'Map')
      (value as Map<unknown, unknown>).forEach((item, key) => [key, item].forEach(count));
    else if (kind === 'ArrayBuffer' || ArrayBuffer.isView(value)) {
      found.bytes += (value as ArrayBuffer).byteLength;
      found.hasPartialViews ||= ArrayBuffer.isView(value) && isPartialView(value);
    } else if (kind === 'Error') [(value as Error).message, (value as Error).cause].forEach(count);
    else countKeys(value);
  }

  if (errors) count(errors);
  for (const value of objects) {
    const kind = Array.isArray(value) ? 'Array' : kindOf(value);
    found.hasErrors ||= kind === 'Error';
    if (found.hasErrors && stopsAtError) break;
    if (kind === 'Array') countItems(value as unknown[]);
    else if (kind === 'Object') countKeys(value);
    else countBuiltIn(value, kind);
  }
  return found;
}
