/** A scope that ends at the first `await`. */
class SyncScope<Value> {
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

type Scope<Value> = Pick<SyncScope<Value>, 'getStore' | 'run'>;

type Runtime = {
  process?: { getBuiltinModule?(name: string): Runtime | undefined };
  AsyncLocalStorage?: new <Value>() => Scope<Value>;
};

/** Edge runtimes get the browser build, and may have AsyncLocalStorage all the same. */
function findStorage() {
  const runtime = globalThis as Runtime;
  return (runtime.process?.getBuiltinModule?.('node:async_hooks') ?? runtime).AsyncLocalStorage;
}

export function hasAsyncScope(): boolean {
  return findStorage() !== undefined;
}

export function createScope<Value>(): Scope<Value> {
  return new (findStorage() ?? SyncScope)<Value>();
}
