// Keeps a reader, a writer or a member connected, through one connection after another.
import type { OwnReceiver } from '../bridge/transport.js';
import { deferred } from '../tools/deferred.js';
import { startTimer } from '../tools/timer.js';
import { noop } from '../tools/values.js';
import { type Send, SILENCE_MS } from './clients/driver.js';
import type { StreamKeys } from './keys.js';
import { isRefusal, replyCodeOf } from './replies.js';
import type { StreamSettings } from './settings.js';

/** Once it is lost, each of its functions rejects, so that the work on it goes no further. */
export interface Connection {
  keys: StreamKeys;
  send: Send;
  /** Waits for `wake`, and returns whether that came in time. By default, in time not to fall silent. */
  sleep(milliseconds?: number): Promise<boolean>;
}

export const MAX_RETRY_DELAY_MS = 1000;
/** An outage that heals sooner is not worth a report. */
const QUIET_OUTAGE_MS = 2000;

export abstract class Session {
  readonly #ready = deferred();
  protected readonly settings: StreamSettings;
  protected readonly receiver: OwnReceiver;
  #wasReady = false;
  #outage: { since: number; failures: number; reported: Set<string | undefined> } | undefined;
  #interrupt: (reason: unknown) => void = noop;
  protected wake: () => void = noop;
  ended = false;

  constructor(settings: StreamSettings, receiver: OwnReceiver) {
    this.settings = settings;
    this.receiver = receiver;
  }

  /** Runs on each new connection, until it throws or the session has ended. */
  protected abstract run(connection: Connection): Promise<void>;

  /** Told when a connection is lost or cannot be made. It returns `true` if it knows why, and sees to that. */
  protected onFailure?(error: unknown): boolean | void;

  /** Whether the latest attempt failed. */
  get isDown(): boolean {
    return this.#outage !== undefined;
  }

  /** Resolves when it is ready, and rejects if Redis refuses it before that. */
  start(): Promise<void> {
    void this.#keepRunning();
    return this.#ready.promise;
  }

  protected becameReady(): void {
    this.#wasReady = true;
    this.#ready.resolve();
  }

  /** `run` calls this when Redis has done what it is there for. A mere connection ends no outage. */
  protected succeeded(): void {
    this.#outage = undefined;
    this.becameReady();
  }

  end(reason: unknown = new Error('The link was closed')): void {
    this.ended = true;
    this.#ready.reject(reason);
    this.#interrupt(reason);
  }

  async #keepRunning(): Promise<void> {
    while (!this.ended) {
      try {
        await this.#runOnce();
      } catch (error) {
        this.#outage ??= { since: performance.now(), failures: 0, reported: new Set() };
        const delay = Math.min(10 * (2 ** this.#outage.failures - 1), MAX_RETRY_DELAY_MS);
        this.#outage.failures++;
        const isExplained = this.onFailure?.(error);
        if (!isExplained && !this.ended) this.#tell(error);
        if (!this.ended) await this.#pause(delay);
      }
    }
  }

  async #runOnce(): Promise<void> {
    const { driver, keyspace } = this.settings;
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
    const connectAndRun = async () => {
      const sendRaw = await driver.dial(keyspace.slot, { signal, onLost: lost.reject });
      cancel();
      const send: Send = (command) => whileOpen(() => sendRaw(command));
      await this.run({ keys: await keyspace.find(send), send, sleep });
    };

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
    const isRefused = isRefusal(error, this.settings.driver.topology);
    if (isRefused && !this.#wasReady) return this.end(error);
    const isLong = performance.now() - since >= QUIET_OUTAGE_MS;
    const isNotable = isRefused || code === 'OOM' || !this.#wasReady || isLong;
    if (!isNotable || reported.has(code)) return;
    reported.add(code);
    this.receiver.report(error);
  }

  #pause(delay: number): Promise<void> {
    const { promise, resolve } = deferred();
    this.#interrupt = () => resolve();
    return promise.finally(startTimer(delay, resolve));
  }
}
