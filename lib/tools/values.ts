/** A literal, `arguments` or a null-prototype object, from any realm. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return !prototype || !Object.getPrototypeOf(prototype);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === 'function';
}

/** The promises that stand behind thenables of our own making. */
export const promisesBehind = new WeakMap<object, Promise<unknown>>();

/**
 * Calls `then` on a promise of any realm or library, and returns what that does. Any other thenable
 * is left alone: a query builder's `then` would run the query.
 */
export function thenIfPromise(
  given: unknown,
  onValue: ((value: unknown) => unknown) | undefined,
  onError: (error: unknown) => unknown,
): unknown {
  const value = promisesBehind.get(given as object) ?? given;
  if (!isThenable(value)) return;
  const Class = value.constructor as PromiseConstructor | undefined;
  if (!(value instanceof Promise || Class?.reject)) return;
  // A native promise has no need of another `then`, unless to put its work off until that is called.
  const mayBeLazy =
    Class === Promise
      ? Object.hasOwn(value, 'then')
      : Object.prototype.isPrototypeOf.call(Promise, Class!);
  try {
    return (mayBeLazy ? Promise.prototype : value).then.call(value, onValue, onError);
  } catch {
    // A lazy subclass that cannot be watched without being started.
    return;
  }
}

/** A promise of what `action` returns or throws. */
export function promiseTry<Value>(action: () => Value): Promise<Awaited<Value>> {
  try {
    return Promise.resolve(action());
  } catch (error) {
    return Promise.reject(error);
  }
}

export function noop(): void {}

/** As an assignment would, but with no regard for setters, `__proto__` among them. */
export function setOwn(
  holder: object,
  key: PropertyKey,
  value: unknown,
  enumerable: boolean,
): void {
  Object.defineProperty(holder, key, { value, enumerable, writable: true, configurable: true });
}

export function succeeds(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}
