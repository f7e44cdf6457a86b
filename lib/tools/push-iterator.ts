// Turns values that are pushed into values that are read.
import { Queue } from './queue.js';

interface PendingRead<Value> {
  resolve(result: IteratorResult<Value, undefined>): void;
  reject(error: unknown): void;
}

/** What was pushed is read first, then a failure if there was one, and then the end. */
export class PushIterator<Value> {
  #values = new Queue<Value>();
  readonly #readers = new Queue<PendingRead<Value>>();
  #failure: { error: unknown } | undefined;
  #onEnd: (() => void) | undefined;

  constructor(onEnd: () => void) {
    this.#onEnd = onEnd;
  }

  get unread(): number {
    return this.#values.size;
  }

  push(value: Value): void {
    if (this.#readers.size) this.#readers.shift()!.resolve({ value, done: false });
    else this.#values.push(value);
  }

  fail(error: unknown): void {
    if (this.#readers.size) this.#readers.shift()!.reject(error);
    else this.#failure = { error };
    this.end();
  }

  end(): void {
    const onEnd = this.#onEnd;
    this.#onEnd = undefined;
    while (this.#readers.size) this.#readers.shift()!.resolve({ value: undefined, done: true });
    onEnd?.();
  }

  /** Forgets what has not been read. Returns whether a failure was among it. */
  discard(): boolean {
    const hasFailure = !!this.#failure;
    this.#values = new Queue();
    this.#failure = undefined;
    return hasFailure;
  }

  next(): Promise<IteratorResult<Value, undefined>> {
    if (this.#values.size) return Promise.resolve({ value: this.#values.shift()!, done: false });
    const failure = this.#failure;
    this.#failure = undefined;
    if (failure) return Promise.reject(failure.error);
    if (!this.#onEnd) return Promise.resolve({ value: undefined, done: true });
    return new Promise((resolve, reject) => this.#readers.push({ resolve, reject }));
  }
}

/** Gives an iterator's methods what the host's own async iterators inherit. */
export function asyncIterator<Methods extends object>(methods: Methods): Methods {
  const generators = Object.getPrototypeOf(async function* () {}).prototype;
  return Object.setPrototypeOf(methods, Object.getPrototypeOf(generators));
}
