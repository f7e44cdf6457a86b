// Waiting for what is under way.

export interface Deferred {
  promise: Promise<void>;
  resolve(): void;
  reject(error: unknown): void;
}

export function deferred(): Deferred {
  const made = {} as Deferred;
  made.promise = new Promise((resolve, reject) => Object.assign(made, { resolve, reject }));
  return made;
}

/** Counts sends that finish in the order in which they started. */
export class Progress {
  #started = 0;
  #finished = 0;
  #waits: { count: number; done: Deferred }[] = [];

  start(): void {
    this.#started++;
  }

  /** Takes back the latest starts. */
  cancel(count: number): void {
    this.#started -= count;
    for (const wait of this.#waits) wait.count = Math.min(wait.count, this.#started);
    this.finish(0);
  }

  finish(count: number): void {
    this.#finished += count;
    while (this.#waits[0]?.count <= this.#finished) this.#waits.shift()!.done.resolve();
  }

  /** Rejects the waits, since what is left will never finish. */
  fail(error: unknown): void {
    this.#finished = this.#started;
    for (const { done } of this.#waits.splice(0)) done.reject(error);
  }

  /** Resolves when all that has started by now has finished. */
  caughtUp(): Promise<void> {
    if (this.#finished === this.#started) return Promise.resolve();
    const done = deferred();
    this.#waits.push({ count: this.#started, done });
    return done.promise;
  }
}
