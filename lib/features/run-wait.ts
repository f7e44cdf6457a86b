// What `waitFor` and a recorder's `next` share: the options, the predicate and every way out.
import type { WaitOptions } from '../../types/features.js';
import type { Name } from '../../types/internal.js';
import { onAbort } from '../core/abort.js';
import { readOptions } from '../core/options.js';
import { isThenable } from '../core/rules.js';
import { labelOf } from '../core/settings.js';
import { abortError, assertAtLeast } from '../platform/errors.js';
import { show } from '../platform/inspect.js';
import { assertObject, readNames } from './arguments.js';
import { type Caller, errorAt } from './error-at.js';
import { startTimer } from './timer.js';
import { collect, type Keep } from './unsubscribe.js';

/** A wait under way, as the code that feeds it events sees it. */
export interface Wait<Value> {
  /** The events that end the wait in failure. */
  rejectOn: Name[];
  priority: number;
  keep: Keep;
  /** Puts an event to the predicate, and calls `onMatch` if it is the earliest to pass. */
  offer(args: unknown[], onMatch: () => void): void;
  resolve(value: Value): void;
  /** Rejects because one of the `rejectOn` events came. */
  rejectFor(name: Name, args: unknown[]): void;
}

export interface WaitPlan<Value> {
  emitter: object;
  names: unknown;
  options: unknown;
  defaults: { timeout: number; rejectOn: Name[] };
  /** The public function. A timeout's stack starts at its caller. */
  caller: Caller;
  start(wait: Wait<Value>, names: Name[]): void;
  /** More for a timeout's message. */
  explain?(): string;
}

function readWaitOptions(given: unknown = {}): WaitOptions {
  const options = typeof given === 'function' ? { predicate: given } : given;
  assertObject(options, 'options');
  return readOptions({ ...(options as object) })!;
}

/** Runs a predicate on events, and gives its verdicts in the events' order. */
function inOrder(predicate: WaitOptions['predicate'], fail: (error: unknown) => void) {
  let earlier: Promise<unknown> | undefined;
  return (args: unknown[], onVerdict: (passed: unknown) => void) => {
    let verdict: unknown;
    try {
      verdict = !predicate || Reflect.apply(predicate, undefined, args);
    } catch (error) {
      if (!earlier) return fail(error);
      verdict = Promise.reject(error);
    }
    if (!earlier && !isThenable(verdict)) return onVerdict(verdict);
    const pending = Promise.resolve(verdict);
    // It is handled in its turn, which may come after it has rejected.
    pending.catch(() => {});
    earlier = (earlier?.then(() => pending) ?? pending).then(onVerdict).catch(fail);
  };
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

    let settled = false;
    let turnedDown = 0;
    let lastTurnedDown: unknown[] | undefined;
    const waiting = () =>
      `waiting for ${names.map((name) => show(name)).join(' or ')} on ${labelOf(emitter)}`;
    const timedOut = () =>
      `Timed out after ${timeout} ms ${waiting()}` +
      (options.predicate ? `; the predicate turned down ${turnedDown} event(s)` : '') +
      (lastTurnedDown ? `, the last with ${show(lastTurnedDown)}` : '') +
      (plan.explain?.() ?? '');

    collect((keep, end) => {
      const settle =
        <Outcome>(how: (outcome: Outcome) => void) =>
        (outcome: Outcome) => {
          settled = true;
          how(outcome);
          end();
        };
      const fail = settle(reject);
      const judge = inOrder(options.predicate, fail);

      if (signal) keep(() => onAbort(signal, () => fail(abortError(signal.reason)), priority));
      if (timeout < Infinity) {
        const error = errorAt(plan.caller);
        keep(() => startTimer(timeout, () => fail(error('TimeoutError', timedOut()))));
      }
      const wait: Wait<Value> = {
        rejectOn: rejectOn.filter((name) => !names.includes(name)),
        priority,
        keep,
        resolve: settle(resolve),
        offer(args, onMatch) {
          if (settled) return;
          judge(args, (passed) => {
            if (settled) return;
            if (passed) return onMatch();
            turnedDown++;
            lastTurnedDown = args;
          });
        },
        rejectFor(name, [cause]) {
          const isError = name === 'error' || (cause as Error | undefined)?.stack;
          fail(isError ? cause : new Error(`Got ${show(name)} while ${waiting()}`, { cause }));
        },
      };
      plan.start(wait, names);
    });
  });
}
