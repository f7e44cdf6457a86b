// Copies what is only data. The rest is kept as it is, since a copy would lack its private state.
import { classTagOf } from '../platform/kinds.js';
import { isPlainObject } from '../tools/values.js';

/** A copy of an arg that later changes to it do not reach, as far as one can be faithful. */
export function deepCopy(arg: unknown): unknown {
  const copies = new Map<unknown, unknown>();
  function copyOnce(value: unknown): unknown {
    if (typeof value !== 'object' || !value) return value;
    if (copies.has(value)) return copies.get(value);
    try {
      const copy = blankOf(value);
      copies.set(value, copy ?? value);
      if (copy) fill(copy, value, copyOnce);
    } catch {
      copies.set(value, value);
    }
    return copies.get(value);
  }
  return copyOnce(arg);
}

/** An object of the same kind with none of the values inside, or `undefined` if there is none. */
function blankOf(value: object): object | undefined {
  const tag = classTagOf(value);
  const prototype = Object.getPrototypeOf(value);
  if (tag === 'Error')
    return hasGetters(prototype) ? undefined : Object.setPrototypeOf(new Error(), prototype);
  if (isPlainObject(value)) {
    // With methods of its own, it is an instance in all but name.
    const hasMethods = Object.values(value).some((member) => typeof member === 'function');
    return hasMethods ? undefined : Object.create(prototype);
  }
  const Class = value.constructor as new (source?: unknown) => object;
  if (Class.name === 'Buffer') return Uint8Array.prototype.slice.call(value);
  if (Class.name !== tag) return undefined;
  if (['Array', 'Map', 'Set'].includes(tag)) return new Class();
  if (['Date', 'RegExp', 'URL', 'URLSearchParams'].includes(tag)) return new Class(value);
  if (tag === 'ArrayBuffer') return (value as ArrayBuffer).slice(0);
  if (!ArrayBuffer.isView(value)) return undefined;
  return new Class(value.buffer.slice(value.byteOffset, value.byteOffset + value.byteLength));
}

/** A getter of a class may read private fields. */
function hasGetters(prototype: object): boolean {
  if (isPlainObject(prototype)) return false;
  const members = Object.values(Object.getOwnPropertyDescriptors(prototype));
  return members.some(({ get }) => get) || hasGetters(Object.getPrototypeOf(prototype));
}

function fill(copy: object, value: object, copyInner: (inner: unknown) => unknown): void {
  const tag = classTagOf(value);
  if (tag === 'Map') {
    for (const [key, item] of value as Map<unknown, unknown>)
      (copy as Map<unknown, unknown>).set(copyInner(key), copyInner(item));
  } else if (tag === 'Set') {
    for (const item of value as Set<unknown>) (copy as Set<unknown>).add(copyInner(item));
  } else if (tag === 'Array' || tag === 'Error' || isPlainObject(value)) {
    for (const key of Reflect.ownKeys(value)) {
      const { enumerable, configurable } = Object.getOwnPropertyDescriptor(value, key)!;
      const inner = copyInner(Reflect.get(value, key));
      Object.defineProperty(copy, key, { value: inner, enumerable, configurable, writable: true });
    }
  }
}
