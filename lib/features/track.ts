import type { EmitterLike } from '../../types/events.js';
import type { SettledOptions, Tracker } from '../../types/features.js';
import type { Emit, Follower, Name, ResultWatcher } from '../../types/internal.js';
import { observePromise } from '../core/dispatch/observe-promise.js';
import { addFollower } from '../core/dispatch/run.js';
import { addToSetting, labelOf } from '../core/dispatch/settings.js';
import { onAbort } from '../core/listeners/abort.js';
import { warnOfUnknownOptions } from '../core/listeners/unknown-options.js';
import { kDispose } from '../platform/dispose.js';
import { show } from '../platform/inspect.js';
import { assertObject, assertOurs } from '../subscriptions/arguments.js';
import { collect, toUnsubscribe } from '../subscriptions/unsubscribe.js';
import { errorAt } from '../tools/error-at.js';
import { abortError, assertAtLeast, assertSignal } from '../tools/errors.js';
import { startTimer } from '../tools/timer.js';

/** A listener's promise that has yet to settle. */
interface Work {
  name: Name;
  stop?: (() => void) | undefined;
}

/** What is under way on one emitter. */
class Workload implements Follower {
  readonly promises = new Set<Work>();
  /** An emit that awaits is at work between two promises too. */
  readonly #emits = new Set<Emit>();
  readonly #whenIdle = new Set<() => void>();

  readonly watch: ResultWatcher = (emit, result) => {
    if (emit.awaited && !this.#emits.has(emit)) {
      this.#emits.add(emit);
      addFollower(emit, this);
    }
    const work: Work = { name: emit.name };
    work.stop = observePromise(emit, result, () => {
      if (this.promises.delete(work)) this.#check();
    });
    if (work.stop) this.promises.add(work);
  };

  follow(emit: Emit): void {
    if (emit.state === 'ended' && this.#emits.delete(emit)) this.#check();
  }

  /** Calls `callback` when nothing is left, until the returned function is called. */
  onIdle(callback: () => void): () => void {
    this.#whenIdle.add(callback);
    this.#check();
    return () => this.#whenIdle.delete(callback);
  }

  forget(): void {
    for (const { stop } of this.promises) stop!();
    this.promises.clear();
    this.#emits.clear();
    this.#check();
  }

  describe(): string {
    const names = new Set([...this.promises, ...this.#emits].map(({ name }) => name));
    return `still at work: ${[...names].map((name) => show(name)).join(', ')}`;
  }

  #check(): void {
    if (!this.promises.size && !this.#emits.size) for (const callback of this.#whenIdle) callback();
  }
}

/** Follows the promises that an emitter's listeners return from now on, without changing them. */
export function track(emitter: EmitterLike): Tracker {
  assertOurs(emitter);
  const workload = new Workload();
  const unwatch = addToSetting(emitter, 'resultWatchers', workload.watch);

  function settled(options: SettledOptions = {}): Promise<void> {
    const error = errorAt(settled);
    return new Promise((resolve, reject) => {
      assertObject(options, 'options');
      warnOfUnknownOptions('settled', options, ['timeout', 'signal']);
      const { timeout = Infinity, signal } = options;
      assertAtLeast(timeout, 0, 'options.timeout');
      assertSignal(signal);
      if (signal?.aborted) throw abortError(signal.reason);
      collect((group, end) => {
        function succeed(): void {
          resolve();
          end();
        }
        function fail(reason: Error): void {
          reject(reason);
          end();
        }
        const waited = `Timed out after ${timeout} ms waiting for the listeners of ${labelOf(emitter)}`;
        const timeOut = () => fail(error('TimeoutError', `${waited}; ${workload.describe()}`));
        group.keep(() => workload.onIdle(succeed));
        if (signal) group.keep(() => onAbort(signal, () => fail(abortError(signal.reason))));
        if (timeout < Infinity) group.keep(() => startTimer(timeout, timeOut));
      });
    });
  }

  const stop = toUnsubscribe(() => {
    unwatch();
    workload.forget();
  });
  return {
    get pending() {
      return workload.promises.size;
    },
    settled,
    stop,
    [kDispose]: stop,
  } as Tracker;
}
