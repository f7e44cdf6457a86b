// Emits received events as `emitAsync` does: started in order, and only so many at once.
import type { BridgeError } from '../../types/bridge.js';
import type { EmitterState } from '../../types/internal.js';
import { captures, watchRejection } from '../core/dispatch/failures.js';
import { runAsync } from '../core/dispatch/start.js';
import { planOnAny } from '../subscriptions/spy.js';
import { type Deferred, deferred } from '../tools/deferred.js';
import { Queue } from '../tools/queue.js';
import { startTimer } from '../tools/timer.js';
import { promiseTry } from '../tools/values.js';
import { survey } from './args/survey.js';
import { bridgeError, bridgeTimeout } from './errors.js';
import { MAX_PENDING_BYTES } from './limits.js';
import { Load, shareOfHeap, type Size } from './load.js';
import type { LinkSettings } from './options.js';
import type { Reception } from './reception.js';
import type { Siblings } from './siblings.js';
import type { Hearing } from './transport.js';
import { failuresOf } from './verdict.js';

interface Job {
  reception: Reception;
  /** Its place among all that the emitter's links have taken. */
  ticket: number;
  /** Only one that has to wait is measured. */
  size: Size | undefined;
  /** Gets all that the listeners failed with, wherever that went. */
  finish(errors: unknown[]): void;
  cancelTimer?: () => void;
}

export class Inbox {
  readonly #emitter: EmitterState;
  readonly #settings: LinkSettings;
  readonly #siblings: Siblings;
  /** Asked in the event's turn, since it may have come another way meanwhile. */
  readonly #admit: (reception: Reception) => boolean;
  readonly #waiting = new Queue<Job>();
  /** Its sender cannot be asked to slow down, so it takes as much as the heap allows. */
  readonly #load = new Load(Math.max(MAX_PENDING_BYTES, shareOfHeap()));
  readonly #running = new Set<Job>();
  /** A group's events whose listeners have called `close`. That does not wait for them, but the group does. */
  readonly #excused = new Set<Job>();
  #drained: Deferred | undefined;
  #afterExcused: (() => void) | undefined;

  constructor(
    emitter: EmitterState,
    settings: LinkSettings,
    siblings: Siblings,
    admit: (reception: Reception) => boolean,
  ) {
    this.#emitter = emitter;
    this.#settings = settings;
    this.#siblings = siblings;
    this.#admit = admit;
  }

  get size(): number {
    return this.#waiting.size + this.#running.size;
  }

  get #hasRoom(): boolean {
    return this.#running.size < this.#settings.concurrency!;
  }

  /** Resolves to the failures of the event's listeners, when those have settled. */
  add(reception: Reception): Hearing {
    const { message } = reception;
    if (this.#load.isFull) {
      const summary = 'A received event was dropped';
      const error = bridgeError('OVERFLOW', 'too much waits for the listeners', message, summary);
      this.#settings.report(error);
      return Promise.resolve([error]);
    }
    const size = this.#hasRoom ? undefined : survey(message, Infinity);
    if (size) this.#load.add(size);
    return new Promise((finish) => {
      this.#waiting.push({ reception, ticket: this.#siblings.startWork(), size, finish });
      this.#startMore();
    });
  }

  /** Resolves when all is done, but for the listener that asks. */
  async drain(): Promise<void> {
    this.#drained = deferred();
    const asking = [...this.#running].filter(({ reception }) => reception.emit?.isCalling);
    // The next event must not start inside that listener.
    await undefined;
    for (const job of asking) this.#excuse(job);
    return this.#drained.promise;
  }

  /** Calls `callback` once the listeners that `drain` has not waited for are done too. */
  afterExcused(callback: () => void): void {
    if (this.#excused.size) this.#afterExcused = callback;
    else callback();
  }

  /** Waits no longer for any event, and reports each. Returns whether there was one. */
  giveUp(): boolean {
    const running = [...this.#running, ...this.#excused];
    const waiting = [];
    while (this.#waiting.size) waiting.push(this.#takeNext());
    const abandon = (job: Job, reason: string) =>
      this.#abort(job, bridgeError('ABANDONED', reason, job.reception.message));
    for (const job of running) abandon(job, 'the link closed before its listeners had settled');
    for (const job of waiting) abandon(job, 'the link closed before its turn');
    return running.length > 0;
  }

  #takeNext(): Job {
    const job = this.#waiting.shift()!;
    if (job.size) this.#load.remove(job.size);
    this.#running.add(job);
    return job;
  }

  #startMore(): void {
    while (this.#waiting.size && this.#hasRoom) {
      const job = this.#takeNext();
      promiseTry(() => this.#start(job)).then(
        () => this.#judge(job),
        (error) => this.#fail(job, error),
      );
    }
    if (!this.size) this.#drained?.resolve();
  }

  #start(job: Job): unknown {
    const { reception } = job;
    const { message } = reception;
    const { listenerTimeout } = this.#settings;
    if (!this.#admit(reception)) return undefined;
    if (listenerTimeout < Infinity)
      job.cancelTimer = startTimer(listenerTimeout, () => {
        const reason = `its listeners had not settled after ${listenerTimeout} ms`;
        this.#abort(job, bridgeTimeout(reason, message));
      });
    const plan = { ...planOnAny(this.#emitter, message.event), starter: reception };
    return runAsync(this.#emitter, message.event, message.args, plan);
  }

  #judge(job: Job): void {
    const { reception } = job;
    if (reception.isShared) this.#finish(job, failuresOf(reception, this.#settings));
    else this.#finish(job, reception.emit?.errors ?? []);
  }

  #abort(job: Job, reason: BridgeError): void {
    job.reception.abort(reason);
    this.#settings.report(reason);
    this.#finish(job, [reason]);
  }

  #fail(job: Job, error: unknown): void {
    const { reception } = job;
    const { emit } = reception;
    const isCaptured = emit?.wasRejected && !emit.onError && captures(this.#emitter);
    if (isCaptured && !reception.isAbortBehind(error)) watchRejection(emit, Promise.reject(error));
    else reception.onRejection(error);
    this.#finish(job, [error]);
  }

  #excuse(job: Job): void {
    if (!job.reception.isShared) return this.#finish(job, []);
    if (this.#running.has(job)) this.#excused.add(job);
    this.#release(job);
  }

  /** Only the first outcome counts. */
  #finish(job: Job, errors: unknown[]): void {
    job.cancelTimer?.();
    job.finish(errors);
    this.#release(job);
    if (this.#excused.delete(job) && !this.#excused.size) this.#afterExcused?.();
  }

  #release(job: Job): void {
    if (!this.#running.delete(job)) return;
    this.#siblings.finishWork(job.ticket);
    this.#startMore();
  }
}
