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
  protected started = 0;
  protected finished = 0;
  protected waits: { count: number; done: Deferred }[] = [];

  start(): void {
    this.started++;
  }

  finish(count: number): void {
    this.finished += count;
    while (this.waits[0]?.count <= this.finished) this.waits.shift()!.done.resolve();
  }

  /** Resolves when all that has started by now has finished. */
  caughtUp(): Promise<void> {
    if (this.finished === this.started) return Promise.resolve();
    const done = deferred();
    this.waits.push({ count: this.started, done });
    return done.promise;
  }
}
