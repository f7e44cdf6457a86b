import { AsyncLocalStorage } from 'node:async_hooks';

/** Carries a value through a function and all that it awaits. */
export function createScope<Value>(): AsyncLocalStorage<Value> {
  return new AsyncLocalStorage();
}

export function hasAsyncScope(): boolean {
  return true;
}
