import type { EmitterLike } from '../../types/events.js';
import type { SettledOptions, Tracker } from '../../types/features.js';
import { addToSetting, labelOf } from '../core/dispatch/settings.js';
import { onAbort } from '../core/listeners/abort.js';
import { refuseOlder } from '../core/listeners/release.js';
import { warnOfUnknownOptions } from '../core/listeners/unknown-options.js';
import { kDispose } from '../platform/dispose.js';
import { nextTurn } from '../platform/next-turn.js';
import { assertObject, assertOurs } from '../subscriptions/arguments.js';
import { collect, toUnsubscribe } from '../subscriptions/unsubscribe.js';
import { errorAt } from '../tools/error-at.js';
import { abortError, assertAtLeast, assertSignal, invalidType } from '../tools/errors.js';
import { startTimer } from '../tools/timer.js';
import { isThenable } from '../tools/values.js';
import { Workload } from './workload.js';

/**
 * Follows the promises that an emitter's listeners return from now on, so that you can let them
 * finish before the process exits.
 * @example
 * const work = track(shop);
 * shop.emit('order', 7);
 * await work.settled({ timeout: 10_000 });
 */
export function track(emitter: EmitterLike): Tracker {
  assertOurs(emitter);
  refuseOlder(emitter, 'track');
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
        function timeOut(): void {
          if (workload.isBusy) fail(error('TimeoutError', `${waited}; ${workload.describe()}`));
          // A fake clock can run out between a rejection and its report.
          else if (!group.ended) nextTurn(timeOut);
        }
        group.keep(() => workload.onIdle(succeed));
        if (signal) group.keep(() => onAbort(signal, () => fail(abortError(signal.reason))));
        if (timeout < Infinity) group.keep(() => startTimer(timeout, timeOut));
      });
    });
  }

  function add(promise: unknown): Promise<unknown> {
    if (isThenable(promise)) return workload.add(promise);
    return Promise.reject(invalidType('promise', 'a promise', promise));
  }

  const stop = toUnsubscribe(() => {
    unwatch();
    workload.forget();
  });
  return {
    get pending() {
      return workload.promises.size;
    },
    add,
    settled,
    stop,
    [kDispose]: stop,
  } as Tracker;
}
