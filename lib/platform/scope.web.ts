interface Scope<Value> {
  getStore(): Value | undefined;
  run<Result>(value: Value, fn: () => Result): Result;
}

/** A scope that ends at the first `await`. */
class SyncScope<Value> implements Scope<Value> {
  #value: Value | undefined;

  getStore(): Value | undefined {
    return this.#value;
  }

  run<Result>(value: Value, fn: () => Result): Result {
    const outer = this.#value;
    this.#value = value;
    try {
      return fn();
    } finally {
      this.#value = outer;
    }
  }
}

export function hasAsyncScope(): boolean {
  return false;
}

export function createScope<Value>(): Scope<Value> {
  return new SyncScope();
}
