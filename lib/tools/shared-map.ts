/** A map that all copies of the package in this realm share. */
export function sharedMap<Value>(key: symbol): WeakMap<object, Value> {
  if (!(key in globalThis)) Object.defineProperty(globalThis, key, { value: new WeakMap() });
  return Reflect.get(globalThis, key);
}
