// Keeps a piece of work connected, through one connection after another.
import { deferred } from '../tools/progress.js';
import { noop } from '../tools/values.js';
import type { Argument, Dial } from './clients.js';

/** Sends a command on the present connection. It rejects once that is lost. */
export type Send = (command: Argument[]) => Promise<unknown>;

export interface Work {
  /** Runs on each new connection, until it throws or the session has ended. */
  run(send: Send): Promise<void>;
  /** Told when a connection is lost or cannot be made. */
  onFailure?(): void;
}

/** A connection that is silent for this long is taken for dead. */
const REPLY_TIMEOUT_MS = 15_000;
const MAX_RETRY_DELAY_MS = 1000;
/** An outage that heals sooner is not worth a report. */
const QUIET_OUTAGE_MS = 2000;

/** Replies that trying again will not change. */
const REFUSAL = /WRONGPASS|NOAUTH|NOPERM|WRONGTYPE|^ERR (?!max number)/;

export class Session {
  readonly #ready = deferred();
  readonly #dial: Dial;
  readonly #report: (error: unknown) => void;
  #wasReady = false;
  #outage: { since: number; failures: number; reported: boolean } | undefined;
  #interrupt: (reason: unknown) => void = noop;
  ended = false;

  constructor(dial: Dial, report: (error: unknown) => void) {
    this.#dial = dial;
    this.#report = report;
  }

  /** Whether the latest attempt failed. */
  get isDown(): boolean {
    return this.#outage !== undefined;
  }

  /** Resolves when the work first succeeds, and rejects if Redis refuses it before that. */
  start(work: Work): Promise<void> {
    void this.#keepRunning(work);
    return this.#ready.promise;
  }

  /** The work calls this when Redis has done what it asked. */
  succeeded(): void {
    this.#outage = undefined;
    this.#wasReady = true;
    this.#ready.resolve();
  }

  end(reason: unknown = new Error('The link was closed')): void {
    this.ended = true;
    this.#ready.reject(reason);
    this.#interrupt(reason);
  }

  async #keepRunning(work: Work): Promise<void> {
    while (!this.ended) {
      try {
        await this.#runOnce(work);
      } catch (error) {
        const delay = this.#noteFailure(error);
        work.onFailure?.();
        if (!this.ended) await this.#pause(delay);
      }
    }
  }

  async #runOnce(work: Work): Promise<void> {
    const lost = deferred();
    const connection = this.#dial(lost.reject);
    this.#interrupt = lost.reject;
    let isOpen = true;
    let waiting = true;
    const watchdog = setTimeout(
      () => waiting && lost.reject(new Error('Redis did not reply')),
      REPLY_TIMEOUT_MS,
    );

    async function send(command: Argument[]): Promise<unknown> {
      if (!isOpen) return lost.promise;
      waiting = true;
      watchdog.refresh();
      const reply = await connection.send(command);
      waiting = false;
      // A late reply must not be acted on: the next connection has taken over.
      return isOpen ? reply : lost.promise;
    }

    try {
      await Promise.race([lost.promise, connection.connect().then(() => work.run(send))]);
    } finally {
      isOpen = false;
      lost.reject(new Error('The connection was given up'));
      clearTimeout(watchdog);
      connection.destroy();
    }
  }

  /** Returns how long to wait before the next attempt. */
  #noteFailure(error: unknown): number {
    if (!this.#wasReady && REFUSAL.test((error as Error).message)) this.end(error);
    const outage = (this.#outage ??= { since: performance.now(), failures: 0, reported: false });
    const isNotable = !this.#wasReady || performance.now() - outage.since >= QUIET_OUTAGE_MS;
    if (isNotable && !outage.reported && !this.ended) {
      outage.reported = true;
      this.#report(error);
    }
    return Math.min(10 * (2 ** outage.failures++ - 1), MAX_RETRY_DELAY_MS);
  }

  #pause(delay: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, delay);
      this.#interrupt = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}
