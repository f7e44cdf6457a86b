// What the functions that return a promise of one event share.
import type { AnyEmitter, Caller, Selection } from '../../../types/internal.js';
import { readWaitOptions, type WaitSettings } from './options.js';
import { type OnMatch, Wait } from './wait.js';

export interface WaitPlan {
  emitter: unknown;
  /** Checks and returns the events to wait for. */
  select(): Selection;
  options: unknown;
  /** The public function. A timeout's stack starts at its caller. */
  caller: Caller;
  /** A bundler may change the function's own. */
  callerName: string;
  defaults?: WaitSettings;
  /** Resolves to `{ event, args }`, in place of the args alone. */
  named?: boolean;
  /** Feeds the wait its events, where it is not to listen on the emitter. */
  feed?(wait: Wait): void;
  /** More for a timeout's message. */
  explain?(): string;
}

function withName(resolve: (value: unknown) => void): OnMatch {
  return (args, event) => resolve({ event, args });
}

export function startWait<Value>(plan: WaitPlan): Promise<Value> {
  return new Promise<unknown>((resolve, reject) => {
    const awaited = plan.select();
    const settings = readWaitOptions(plan.options, plan.callerName, [], plan.defaults);
    const wait = new Wait(
      plan.emitter as AnyEmitter,
      awaited,
      settings,
      plan.named ? withName(resolve) : resolve,
      reject,
    );
    try {
      wait.start(plan.caller, plan.explain);
      if (plan.feed) plan.feed(wait);
      else wait.listen();
    } catch (error) {
      wait.reject(error);
    }
  }) as Promise<Value>;
}
