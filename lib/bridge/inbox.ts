// Emits received events as `emitAsync` does: started in order, and only so many at once.
import type { Arrival, Emit, EmitterState } from '../../types/internal.js';
import { planToDeliver } from '../core/dispatch/delivery.js';
import { captures, watchRejection } from '../core/dispatch/failures.js';
import { runAsync } from '../core/dispatch/start.js';
import { planOnAny } from '../subscriptions/spy.js';
import { type Deferred, deferred } from '../tools/progress.js';
import { Queue } from '../tools/queue.js';
import { promiseTry } from '../tools/values.js';

interface Job {
  arrival: Arrival;
  /** Asked in the event's turn, since it may have come another way meanwhile. */
  admit(): boolean;
  /** Gets all that the listeners failed with, wherever that went. */
  finish(errors: unknown[]): void;
  emit?: Emit;
}

export class Inbox {
  readonly #emitter: EmitterState;
  readonly #concurrency: number;
  readonly #waiting = new Queue<Job>();
  readonly #running = new Set<Job>();
  #drained: Deferred | undefined;

  constructor(emitter: EmitterState, concurrency: number) {
    this.#emitter = emitter;
    this.#concurrency = concurrency;
  }

  get size(): number {
    return this.#waiting.size + this.#running.size;
  }

  /** Resolves to the failures of the event's listeners, when those have settled. */
  add(arrival: Arrival, admit: Job['admit']): Promise<unknown[]> {
    return new Promise((finish) => {
      this.#waiting.push({ arrival, admit, finish });
      this.#startMore();
    });
  }

  /** Resolves when all is done, but for the listener that asks. */
  async drain(): Promise<void> {
    this.#drained = deferred();
    const asking = [...this.#running].filter(({ emit }) => emit?.isCalling);
    // The next event must not start inside that listener.
    await undefined;
    for (const job of asking) this.#finish(job, []);
    return this.#drained.promise;
  }

  #startMore(): void {
    while (this.#waiting.size && this.#running.size < this.#concurrency) {
      const job = this.#waiting.shift()!;
      this.#running.add(job);
      promiseTry(() => this.#start(job)).then(
        () => this.#finish(job, job.emit?.errors ?? []),
        (error) => this.#fail(job, error),
      );
    }
    if (!this.size) this.#drained?.resolve();
  }

  #start(job: Job): unknown {
    if (!job.admit()) return undefined;
    const { event, args } = job.arrival.message;
    const plan = planToDeliver(job.arrival, planOnAny(this.#emitter, event), (emit) => {
      job.emit = emit;
    });
    return runAsync(this.#emitter, event, args, plan);
  }

  #fail(job: Job, error: unknown): void {
    const { emit, arrival } = job;
    if (emit?.wasRejected && !emit.onError && captures(this.#emitter))
      watchRejection(emit, Promise.reject(error));
    else arrival.onRejection(error, arrival.message.event);
    this.#finish(job, [error]);
  }

  #finish(job: Job, errors: unknown[]): void {
    if (!this.#running.delete(job)) return;
    job.finish(errors);
    this.#startMore();
  }
}
