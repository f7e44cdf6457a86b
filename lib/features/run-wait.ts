// What `waitFor` and a recorder's `next` share: the options, the signal and the timeout.
import type { WaitOptions } from '../../types/features.js';
import type { Name } from '../../types/internal.js';
import type { Signal } from '../../types/options.js';
import { onAbort } from '../core/abort.js';
import { readOptions } from '../core/options.js';
import { abortError, assertAtLeast } from '../platform/errors.js';
import { assertObject, readNames } from './arguments.js';
import { type Caller, errorAt } from './error-at.js';
import { startTimer } from './timer.js';
import { Wait } from './wait.js';

export interface WaitPlan<Value> {
  emitter: object;
  names: unknown;
  options: unknown;
  defaults: { timeout: number; rejectOn: Name[] };
  /** The public function. A timeout's stack starts at its caller. */
  caller: Caller;
  /** Feeds the wait its events. A name that is in both lists has to be treated as awaited. */
  start(wait: Wait<Value>, names: Name[], rejectOn: Name[], priority: number): void;
  /** More for a timeout's message. */
  explain?(): string;
}

function readWaitOptions(given: unknown = {}): WaitOptions {
  const options = typeof given === 'function' ? { predicate: given } : given;
  assertObject(options, 'options');
  return readOptions({ ...(options as object) })!;
}

function abortOn<Value>(wait: Wait<Value>, signal: Signal, priority: number): void {
  wait.keep(() => onAbort(signal, () => wait.reject(abortError(signal.reason)), priority));
}

function timeOutAfter<Value>(wait: Wait<Value>, timeout: number, plan: WaitPlan<Value>): void {
  const error = errorAt(plan.caller);
  const message = () => `Timed out after ${timeout} ms ${wait.describe()}${plan.explain?.() ?? ''}`;
  wait.keep(() => startTimer(timeout, () => wait.reject(error('TimeoutError', message()))));
}

export function runWait<Value>(plan: WaitPlan<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const { emitter, defaults } = plan;
    const names = readNames(plan.names);
    const options = readWaitOptions(plan.options);
    const { signal, priority = Infinity, timeout = defaults.timeout } = options;
    const rejectOn = readNames(options.rejectOn ?? defaults.rejectOn, 'options.rejectOn');
    assertAtLeast(timeout, 0, 'options.timeout');
    if (signal?.aborted) throw abortError(signal.reason);

    const wait = new Wait(emitter, names, options.predicate, resolve, reject);
    try {
      if (signal) abortOn(wait, signal, priority);
      if (timeout < Infinity) timeOutAfter(wait, timeout, plan);
      plan.start(wait, names, rejectOn, priority);
    } catch (error) {
      wait.reject(error);
    }
  });
}
