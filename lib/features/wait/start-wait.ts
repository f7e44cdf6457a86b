// What `waitFor` and a recorder's `next` share: the options, the signal and the timeout.
import type { WaitOptions } from '../../../types/features.js';
import type { Caller, Name, Selection } from '../../../types/internal.js';
import type { Signal } from '../../../types/options.js';
import { onAbort } from '../../core/listeners/abort.js';
import { pickOptions } from '../../core/listeners/options.js';
import { assertObject, readNames } from '../../subscriptions/arguments.js';
import { errorAt } from '../../tools/error-at.js';
import { abortError, assertAtLeast } from '../../tools/errors.js';
import { startTimer } from '../../tools/timer.js';
import { Wait } from './wait.js';

export interface WaitSettings extends Pick<WaitOptions, 'predicate' | 'signal'> {
  timeout: number;
  rejectOn: Name[];
  priority: number;
}

export const WAIT_DEFAULTS: WaitSettings = {
  timeout: Infinity,
  rejectOn: ['error'],
  priority: Infinity,
};

export interface WaitPlan<Value> {
  emitter: object;
  /** Checks and returns the events to wait for. */
  select(): Selection;
  options: unknown;
  defaults: WaitSettings;
  /** The public function. A timeout's stack starts at its caller. */
  caller: Caller;
  /** Feeds the wait its events. A name that is in `rejectOn` too has to be treated as awaited. */
  start(wait: Wait<Value>, awaited: Selection, settings: WaitSettings): void;
  /** More for a timeout's message. */
  explain?(): string;
}

export function readWaitOptions(given: unknown, defaults: WaitSettings): WaitSettings {
  if (given === undefined) return defaults;
  const options = (typeof given === 'function' ? { predicate: given } : given) as WaitOptions;
  assertObject(options, 'options');
  const { predicate, signal, priority = defaults.priority } = pickOptions(options);
  const { timeout = defaults.timeout } = options;
  assertAtLeast(timeout, 0, 'options.timeout');
  const rejectOn = readNames(options.rejectOn ?? defaults.rejectOn, 'options.rejectOn');
  return { predicate, signal, priority, timeout, rejectOn };
}

export function abortOn<Value>(wait: Wait<Value>, signal: Signal, priority: number): void {
  wait.keep(() => onAbort(signal, () => wait.reject(abortError(signal.reason)), priority));
}

function timeOutAfter<Value>(wait: Wait<Value>, timeout: number, plan: WaitPlan<Value>): void {
  const error = errorAt(plan.caller);
  const message = () => `Timed out after ${timeout} ms ${wait.describe()}${plan.explain?.() ?? ''}`;
  wait.keep(() => startTimer(timeout, () => wait.reject(error('TimeoutError', message()))));
}

export function startWait<Value>(plan: WaitPlan<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    const awaited = plan.select();
    const settings = readWaitOptions(plan.options, plan.defaults);
    const { signal, timeout } = settings;
    if (signal?.aborted) throw abortError(signal.reason);

    const wait = new Wait(plan.emitter, awaited, settings.predicate, resolve, reject);
    try {
      if (signal) abortOn(wait, signal, settings.priority);
      if (timeout < Infinity) timeOutAfter(wait, timeout, plan);
      plan.start(wait, awaited, settings);
    } catch (error) {
      wait.reject(error);
    }
  });
}
