// What a run holds for the links of its emitter. They follow the runs of older copies too.
import type { Arrival, Emit, EmitterState, Follower, Origin } from '../../../types/internal.js';
import { followerOf } from '../listeners/entry.js';
import { showArrival } from './details.js';
import type { Run } from './run.js';
import { openRun, type RunClass, type RunPlan } from './start.js';

export function originOf(emit: Emit): Origin {
  const run = emit as Run;
  run.origin ??= {};
  return run.origin;
}

/** Makes a run that is beginning the delivery of a received event. */
export function markReceived(emit: Emit, arrival: Arrival): void {
  originOf(emit).arrival = arrival;
  (emit as Run).onRejection ??= arrival.onRejection;
  showArrival(emit, arrival);
}

/** Makes the run of a plan from `planOnAny` a delivery. */
export function planToDeliver(arrival: Arrival, { shadow, listeners }: RunPlan): RunPlan {
  function follow(emit: Emit): false {
    markReceived(emit, arrival);
    return false;
  }
  return { shadow, listeners, starter: { follow } };
}

/** Makes the current step of a run its last. */
export function stopAtStep(emit: Emit): void {
  (emit as Run).stoppedBy ??= emit.step;
}

/** A link of 1.2 brings its own kind of run, and wants one that it can finish by itself. */
export function openForOlderLink(
  kind: unknown,
  emitter: EmitterState,
  arrival: Arrival,
  plan: RunPlan,
): Emit {
  const { event, args } = arrival.message;
  const run = openRun(kind as RunClass, emitter, event, args, plan);
  markReceived(run, arrival);
  return run;
}

/** Takes a follower out of the listeners of a run that is beginning. */
export function withdraw(emit: Emit, follower: Follower): void {
  (emit as Run).listeners = emit.listeners.filter((listener) => followerOf(listener) !== follower);
}
