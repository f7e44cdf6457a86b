// An emit's outcome and its steps, as users see them.
import type { EmitResult, Subscription, SubscriptionKind } from '../../../types/features.js';
import type { Listener, Name, Outcome } from '../../../types/internal.js';
import { setOwn } from '../../tools/values.js';
import { labelOfStep, priorityOf, unwrap } from '../listeners/entry.js';

/** What stands for the events of a hook that hears them all. */
export const EVERY_EVENT = '**';

/** `filedUnder` and `hookKind` tell what a plain function, or the entry of an older copy, does not. */
export function describeStep(
  step: Listener,
  filedUnder: Name[],
  hookKind?: SubscriptionKind,
): Subscription {
  const { guard, kind = hookKind, events = filedUnder } = step._entry?.options ?? {};
  return {
    kind: kind ?? (guard ? 'guard' : 'listener'),
    events: [...events],
    label: labelOfStep(step),
    priority: hookKind ? undefined : priorityOf(step),
    proc: unwrap(step),
  };
}

export function describeStop({ name, stoppedBy, listeners }: Outcome): Subscription {
  return listeners.includes(stoppedBy!)
    ? describeStep(stoppedBy!, [name])
    : describeStep(stoppedBy!, [EVERY_EVENT], 'interceptor');
}

/** The result as older copies know it. */
export function summaryOf({ args, stoppedBy, listeners, errors }: Outcome): EmitResult<unknown[]> {
  return { args, stopped: !!stoppedBy, handled: listeners.length > 0, errors };
}

export function resultOf(outcome: Outcome): EmitResult<unknown[]> {
  const result = summaryOf(outcome);
  // Users compare results with `deepEqual`, so this key is not enumerable.
  if (result.stopped) setOwn(result, 'stoppedBy', describeStop(outcome), false);
  return result;
}
