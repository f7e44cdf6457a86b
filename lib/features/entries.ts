import type { AnyEvents, ArgsOf, EmitterLike, NameOf, NoEvents } from '../../types/events.js';
import type { ListenerEntry } from '../../types/features.js';
import { priorityOf, unwrap } from '../core/listeners/entry.js';
import { storedListeners } from '../core/listeners/table.js';
import { assertOurs } from '../subscriptions/arguments.js';

/**
 * Gives a `{ priority, proc }` for each of an event's listeners, in running order.
 * @example
 * const priorities = entries(shop, 'order').map(({ priority }) => priority);
 */
export function entries<
  Own = AnyEvents,
  Extra = NoEvents,
  Name extends NameOf<Own, Extra> = NameOf<Own, Extra>,
>(emitter: EmitterLike<Own, Extra>, eventName: Name): ListenerEntry<ArgsOf<Own, Extra, Name>>[] {
  assertOurs(emitter);
  return storedListeners(emitter, eventName).map((stored) => ({
    priority: priorityOf(stored),
    proc: unwrap(stored) as () => unknown,
  }));
}
