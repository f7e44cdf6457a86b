/** A literal, `arguments` or a null-prototype object, from any realm. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype = Object.getPrototypeOf(value);
  return !prototype || !Object.getPrototypeOf(prototype);
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as Partial<PromiseLike<unknown>> | undefined)?.then === 'function';
}

/**
 * Calls `then` on a promise of any realm or library, and returns what that does. Any other thenable
 * is left alone: a query builder's `then` would run the query, and so may a subclass's.
 */
export function thenIfPromise(
  value: unknown,
  onValue: ((value: unknown) => unknown) | undefined,
  onError: (error: unknown) => unknown,
): unknown {
  if (!isThenable(value) || !(value.constructor as PromiseConstructor | undefined)?.reject) return;
  try {
    return (value instanceof Promise ? Promise.prototype : value).then.call(
      value,
      onValue,
      onError,
    );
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
