// Gives the `delivery` of a received event to the listeners that have asked for details. Only links and
// decorators import this, so that other bundles are spared it.
import type { Arrival, Emit, Listener, SubscribedEvents } from '../../../types/internal.js';
import { setOwn } from '../../tools/values.js';
import { unwrap } from '../listeners/entry.js';
import type { Run } from './run.js';

/** A copy, since a listener keeps its details across an `await`. */
export function withDelivery(details: object, { delivery }: Arrival): object {
  const own = { ...details };
  // Users compare details with `deepEqual`, so this key is not enumerable.
  if (delivery) setOwn(own, 'delivery', delivery, false);
  return own;
}

export function arrivalOf(emit: Emit): Arrival | undefined {
  return (emit as Run).receiving;
}

function subscribedEventsOf({ _entry: entry }: Listener): SubscribedEvents | undefined {
  return entry?.hear ? undefined : entry?.options.events;
}

/** Each of these listeners gets the delivery at its first call from `action`. A second would be another emit's. */
export function offeringDelivery<Result>(
  arrival: Arrival,
  listeners: Listener[],
  action: () => Result,
): Result {
  const subscriptions = listeners.map(subscribedEventsOf).filter((events) => !!events);
  for (const events of subscriptions) {
    events.adaptFirstArg = (first) => {
      events.adaptFirstArg = undefined;
      // With a pattern and no details, it is the name.
      return typeof first === 'object' ? withDelivery(first!, arrival) : first;
    };
  }
  try {
    return action();
  } finally {
    for (const events of subscriptions) events.adaptFirstArg = undefined;
  }
}

/** Tells the listeners of a run that is beginning which received event they hear. */
export function showArrival(emit: Emit, arrival: Arrival): void {
  const run = emit as Run;
  run.receiving = arrival;
  if (!run.listeners.some(subscribedEventsOf)) return;
  run.listeners = run.listeners.map((listener) => {
    if (!subscribedEventsOf(listener)) return listener;
    const offering: Listener = function (...args) {
      return offeringDelivery(arrival, [listener], () => Reflect.apply(listener, this, args));
    };
    return Object.assign(offering, { listener: unwrap(listener), _entry: listener._entry });
  });
}
