// Keeps a task connected, through one connection after another.
import { deferred } from '../tools/progress.js';
import { startTimer } from '../tools/timer.js';
import { noop } from '../tools/values.js';
import { type Send, SILENCE_MS } from './clients/driver.js';
import type { StreamKeys } from './keys.js';
import { isRefusal, replyCodeOf } from './replies.js';
import type { StreamSettings } from './settings.js';

/** Once it is lost, each of its functions rejects, so that the task on it goes no further. */
export interface Connection {
  keys: StreamKeys;
  send: Send;
  /** Waits for `wake`, and returns whether that came in time. By default, in time not to fall silent. */
  sleep(milliseconds?: number): Promise<boolean>;
}

export interface SessionTask {
  /** Runs on each new connection, until it throws or the session has ended. */
  run(connection: Connection): Promise<void>;
  /** Told when a connection is lost or cannot be made. It returns `true` if it knows why, and sees to that. */
  onFailure?(error: unknown): boolean | void;
}

export const MAX_RETRY_DELAY_MS = 1000;
/** An outage that heals sooner is not worth a report. */
const QUIET_OUTAGE_MS = 2000;

export class Session {
  readonly #ready = deferred();
  readonly #settings: StreamSettings;
  readonly #report: (error: unknown) => void;
  #wasReady = false;
  #outage: { since: number; failures: number; reported: Set<string | undefined> } | undefined;
  #interrupt: (reason: unknown) => void = noop;
  wake: () => void = noop;
  ended = false;

  constructor(settings: StreamSettings, report: (error: unknown) => void) {
    this.#settings = settings;
    this.#report = report;
  }

  /** Whether the latest attempt failed. */
  get isDown(): boolean {
    return this.#outage !== undefined;
  }

  /** Resolves when the task is ready, and rejects if Redis refuses it before that. */
  start(task: SessionTask): Promise<void> {
    void this.#keepRunning(task);
    return this.#ready.promise;
  }

  becameReady(): void {
    this.#wasReady = true;
    this.#ready.resolve();
  }

  /** The task calls this when Redis has done what it is there for. A mere connection ends no outage. */
  succeeded(): void {
    this.#outage = undefined;
    this.becameReady();
  }

  end(reason: unknown = new Error('The link was closed')): void {
    this.ended = true;
    this.#ready.reject(reason);
    this.#interrupt(reason);
  }

  async #keepRunning(task: SessionTask): Promise<void> {
    while (!this.ended) {
      try {
        await this.#runOnce(task);
      } catch (error) {
        this.#outage ??= { since: performance.now(), failures: 0, reported: new Set() };
        const delay = Math.min(10 * (2 ** this.#outage.failures - 1), MAX_RETRY_DELAY_MS);
        this.#outage.failures++;
        const isExplained = task.onFailure?.(error);
        if (!isExplained && !this.ended) this.#tell(error);
        if (!this.ended) await this.#pause(delay);
      }
    }
  }

  async #runOnce(task: SessionTask): Promise<void> {
    const { driver, keyspace } = this.#settings;
    const lost = deferred();
    const attempt = new AbortController();
    const { signal } = attempt;
    this.#interrupt = lost.reject;
    const cancel = startTimer(SILENCE_MS, () => lost.reject(new Error('Redis did not reply')));

    // A late reply must not be acted on: the next connection has taken over.
    async function whileOpen<Result>(action: () => Promise<Result>): Promise<Result> {
      signal.throwIfAborted();
      const result = await action();
      signal.throwIfAborted();
      return result;
    }
    const sleep = (milliseconds = SILENCE_MS / 3) => whileOpen(() => this.#sleep(milliseconds));
    async function connectAndRun() {
      const sendRaw = await driver.dial(keyspace.slot, { signal, onLost: lost.reject });
      cancel();
      const send: Send = (command) => whileOpen(() => sendRaw(command));
      await task.run({ keys: await keyspace.find(send), send, sleep });
    }

    try {
      await Promise.race([lost.promise, connectAndRun()]);
    } finally {
      cancel();
      attempt.abort();
      this.wake();
    }
  }

  #sleep(milliseconds: number): Promise<boolean> {
    return new Promise((resolve) => {
      const cancel = startTimer(milliseconds, () => resolve(false));
      this.wake = () => {
        this.wake = noop;
        cancel();
        resolve(true);
      };
    });
  }

  /** Reports each cause of an outage once, and at once if it will not pass by itself. */
  #tell(error: unknown): void {
    const { since, reported } = this.#outage!;
    const code = replyCodeOf(error);
    const isRefused = isRefusal(error, this.#settings.driver.topology);
    if (isRefused && !this.#wasReady) return this.end(error);
    const isLong = performance.now() - since >= QUIET_OUTAGE_MS;
    const isNotable = isRefused || code === 'OOM' || !this.#wasReady || isLong;
    if (!isNotable || reported.has(code)) return;
    reported.add(code);
    this.#report(error);
  }

  #pause(delay: number): Promise<void> {
    const { promise, resolve } = deferred();
    this.#interrupt = () => resolve();
    return promise.finally(startTimer(delay, resolve));
  }
}
