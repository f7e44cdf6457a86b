// Gives each view a buffer of just its own bytes, ahead of a structured clone.
import { setOwn } from '../../tools/values.js';
import { isPartialView, kindOf } from './survey.js';

const ERROR_KEYS = ['name', 'message', 'stack', 'cause'];

/** A copy whose clone is that of `root`, but for the bytes outside its views. */
export function trimViews<Root>(root: Root): Root {
  const copies = new Map<object, object>();
  function trim(value: unknown): unknown {
    if (typeof value !== 'object' || !value) return value;
    if (copies.has(value)) return copies.get(value);
    const kind = kindOf(value);
    const copy = shellOf(value, kind);
    copies.set(value, copy ?? value);
    if (!copy || ArrayBuffer.isView(value)) return copy ?? value;
    if (copy instanceof Set) for (const item of value as Set<unknown>) copy.add(trim(item));
    else if (copy instanceof Map)
      (value as typeof copy).forEach((item, key) => copy.set(trim(key), trim(item)));
    else {
      const keys = kind === 'Error' ? ERROR_KEYS.filter((key) => key in value) : Object.keys(value);
      for (const key of keys) setOwn(copy, key, trim(Reflect.get(value, key)), kind !== 'Error');
    }
    return copy;
  }
  return trim(root) as Root;
}

function shellOf(value: object, kind: string): object | undefined {
  if (ArrayBuffer.isView(value)) {
    if (!isPartialView(value)) return undefined;
    const { buffer, byteOffset, byteLength } = value;
    const View = Reflect.get(globalThis, kind);
    return new View(buffer.slice(byteOffset, byteOffset + byteLength));
  }
  if (Array.isArray(value)) return new Array(value.length);
  if (!['Object', 'Map', 'Set', 'Error'].includes(kind)) return undefined;
  return new (Reflect.get(globalThis, kind))();
}
