// Puts stand-ins in the place of objects that would not cross as they are. The user's stay untouched.
import { setOwn } from '../../tools/values.js';
import { isObject, keysOfParts, ObjectGraph, partsOf } from './object-graph.js';
import { isPartialView, kindOf } from './survey.js';

/** A copy of `root` with the stand-ins. Only what holds one is copied, so all else stays what it is. */
export function withStandIns<Root extends object>(
  root: Root,
  standInFor: (value: object) => object | undefined,
): Root {
  const copies = new Map<object, object>();
  const graph = new ObjectGraph();
  graph.explore([root], (value) => {
    const standIn = standInFor(value);
    if (standIn) copies.set(value, standIn);
    return partsOf(standIn ?? value);
  });
  for (const holder of graph.withHolders(copies.keys()))
    if (!copies.has(holder)) copies.set(holder, shallowCopyOf(holder));
  // A getter may give a new object each time.
  const swap = (part: unknown) =>
    isObject(part) ? (copies.get(part) ?? standInFor(part) ?? part) : part;
  for (const copy of copies.values()) swapParts(copy, swap);
  return (copies.get(root) ?? root) as Root;
}

function swapParts(copy: object, swap: (part: unknown) => unknown): void {
  if (copy instanceof Set) {
    const items = [...copy];
    copy.clear();
    for (const item of items) copy.add(swap(item));
  } else if (copy instanceof Map) {
    const entries = [...copy];
    copy.clear();
    for (const [key, item] of entries) copy.set(swap(key), swap(item));
  } else if (!ArrayBuffer.isView(copy)) {
    for (const key of keysOfParts(copy))
      Object.defineProperty(copy, key, { value: swap(Reflect.get(copy, key)) });
  }
}

function shallowCopyOf(value: object): object {
  const kind = kindOf(value);
  if (kind === 'Set') return new Set(value as Set<unknown>);
  if (kind === 'Map') return new Map(value as Map<unknown, unknown>);
  if (kind === 'Error') return copyOfError(value as Error, keysOfParts(value));
  const isArray = Array.isArray(value);
  const copy = isArray ? new Array(value.length) : Object.create(Object.getPrototypeOf(value));
  return fillCopy(copy, value, Object.keys(value));
}

/** An error of the same class, name, message and stack, with no other properties than these. */
export function copyOfError(error: Error, keys: string[]): Error {
  const copy = new Error();
  // These come first, since to set a stack reads the others, whose getters may need private fields.
  for (const key of ['stack', 'message', 'name'] as const) setOwn(copy, key, error[key], false);
  // The getters of a DOMException work only on a real one.
  if (!(Symbol.toStringTag in error)) Object.setPrototypeOf(copy, Object.getPrototypeOf(error));
  return fillCopy(copy, error, keys);
}

function fillCopy<Copy extends object>(copy: Copy, original: object, keys: string[]): Copy {
  const isEnumerable = (key: string) => Object.prototype.propertyIsEnumerable.call(original, key);
  for (const key of keys) setOwn(copy, key, Reflect.get(original, key), isEnumerable(key));
  const { toJSON } = original as { toJSON?: unknown };
  // It may read private fields, which the copy lacks.
  if (typeof toJSON === 'function')
    setOwn(copy, 'toJSON', toJSON.bind(original), keys.includes('toJSON'));
  return copy;
}

/** Gives each view a buffer of just its own bytes, ahead of a structured clone. */
export function trimViews<Root extends object>(root: Root): Root {
  return withStandIns(root, (value) => {
    if (!ArrayBuffer.isView(value) || !isPartialView(value)) return undefined;
    const { buffer, byteOffset, byteLength } = value;
    const View = Reflect.get(globalThis, kindOf(value));
    return new View(buffer.slice(byteOffset, byteOffset + byteLength));
  });
}
