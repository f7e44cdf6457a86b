// Emits received events as `emitAsync` does: started in order, and only so many at once.
import type { EmitResult } from '../../types/features.js';
import { AsyncRun } from '../core/dispatch/async-run.js';
import { inScopeOf } from '../core/dispatch/async-scope.js';
import { captures, watchRejection } from '../core/dispatch/failures.js';
import { type Deferred, deferred } from '../tools/progress.js';
import { Queue } from '../tools/queue.js';
import { isThenable, promiseTry } from '../tools/values.js';

/** Tells where it is, so that a listener that closes the link is not waited for by that. */
export class ReceivedRun extends AsyncRun {
  isInListener = false;
  /** Whether the latest step returned a promise, so that a failure now is its rejection. */
  isAwaiting = false;

  protected override call(): unknown {
    [this.isInListener, this.isAwaiting] = [true, false];
    try {
      const result = super.call();
      this.isAwaiting = isThenable(result);
      return result;
    } finally {
      this.isInListener = false;
    }
  }
}

interface Job {
  /** Opens the run, unless the event has come another way meanwhile. */
  open(): ReceivedRun | undefined;
  onFailure(error: unknown): void;
  /** Gets all that the listeners failed with, wherever that went. */
  finish(errors: unknown[]): void;
  run?: ReceivedRun | undefined;
}

export class Inbox {
  readonly #concurrency: number;
  readonly #waiting = new Queue<Job>();
  readonly #running = new Set<Job>();
  #drained: Deferred | undefined;

  constructor(concurrency: number) {
    this.#concurrency = concurrency;
  }

  get size(): number {
    return this.#waiting.size + this.#running.size;
  }

  /** Resolves to the failures of the event's listeners, when those have settled. */
  add(open: Job['open'], onFailure: Job['onFailure']): Promise<unknown[]> {
    return new Promise((finish) => {
      this.#waiting.push({ open, onFailure, finish });
      this.#startMore();
    });
  }

  /** Resolves when all is done, but for the listener that asks. */
  async drain(): Promise<void> {
    const { promise } = (this.#drained = deferred());
    const asking = [...this.#running].filter(({ run }) => run?.isInListener);
    // The next event must not start inside that listener.
    await undefined;
    for (const job of asking) this.#finish(job, []);
    return promise;
  }

  #startMore(): void {
    while (this.#waiting.size && this.#running.size < this.#concurrency) {
      const job = this.#waiting.shift()!;
      this.#running.add(job);
      promiseTry(() => this.#start(job)).then(
        (result) => this.#finish(job, (result as EmitResult | undefined)?.errors ?? []),
        (error) => this.#fail(job, error),
      );
    }
    if (!this.size) this.#drained?.resolve();
  }

  #start(job: Job): unknown {
    job.run = job.open();
    return job.run && inScopeOf(job.run.emitter, () => job.run!.finish());
  }

  #fail(job: Job, error: unknown): void {
    const { run } = job;
    if (run?.isAwaiting && !run.onError && captures(run.emitter))
      watchRejection(run, Promise.reject(error));
    else job.onFailure(error);
    this.#finish(job, [error]);
  }

  #finish(job: Job, errors: unknown[]): void {
    if (!this.#running.delete(job)) return;
    job.finish(errors);
    this.#startMore();
  }
}
