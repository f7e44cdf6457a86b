// One pass over what a message holds: its size, and what a plain structured clone would get wrong.
import type { Message } from '../../../types/bridge.js';
import { classTagOf } from '../../platform/kinds.js';

export interface Survey {
  /** About how many bytes a structured clone takes. The count stops somewhere past the limit. */
  bytes: number;
  hasErrors: boolean;
  hasPartialViews: boolean;
}

/** Most events hold fewer, and a Set would cost more than all else that a link does for them. */
const FEW_OBJECTS = 16;

/** A test runner's sandbox has classes of its own, so kinds are told by their tag. */
export function kindOf(value: object): string {
  if (value instanceof Error) return 'Error';
  if (value.constructor === Object) return 'Object';
  const tag = classTagOf(value);
  return tag === 'DOMException' ? 'Error' : tag;
}

/** A clone of such a view takes all of its buffer along. Shared memory is not copied. */
export function isPartialView(value: ArrayBufferView): boolean {
  return value.byteLength < value.buffer.byteLength && kindOf(value.buffer) === 'ArrayBuffer';
}

export function survey({ args, errors }: Message, limit: number): Survey {
  const found = { bytes: 4, hasErrors: false, hasPartialViews: false };
  // The loop below takes in what is added on the way, and each object once.
  const objects: object[] = [args];
  let known: Set<object> | undefined;
  function count(value: unknown): void {
    found.bytes += typeof value === 'string' ? value.length + 2 : 4;
    if (typeof value !== 'object' || !value) return;
    if (objects.length === FEW_OBJECTS) known ??= new Set(objects);
    if (known ? known.has(value) : objects.includes(value)) return;
    known?.add(value);
    objects.push(value);
  }
  if (errors) count(errors);
  for (const value of objects) {
    if (Array.isArray(value)) {
      // Holes count too, since a sparse array of any length takes a few bytes to send.
      if (found.bytes + value.length > limit)
        return { ...found, bytes: found.bytes + 4 * value.length };
      for (let index = 0; index < value.length; index++) count(value[index]);
      continue;
    }
    const kind = kindOf(value);
    if (kind === 'Set') (value as Set<unknown>).forEach(count);
    else if (kind === 'Map')
      (value as Map<unknown, unknown>).forEach((item, key) => [key, item].forEach(count));
    else if (kind === 'ArrayBuffer' || ArrayBuffer.isView(value)) {
      found.bytes += (value as ArrayBuffer).byteLength;
      found.hasPartialViews ||= ArrayBuffer.isView(value) && isPartialView(value);
    } else if (kind === 'Error') {
      found.hasErrors = true;
      [(value as Error).message, (value as Error).cause].forEach(count);
    } else {
      for (const key of Object.keys(value)) {
        found.bytes += key.length;
        count((value as Record<string, unknown>)[key]);
      }
    }
  }
  return found;
}
