import type {
  AnyEvents,
  ArgsOf,
  EmitterLike,
  NameOf,
  NoEvents,
  Unsubscribe,
} from '../../types/events.js';
import type { Listener } from '../../types/internal.js';
import type { CheckedResult, Returned, UnionListener } from '../../types/listeners.js';
import type { ListenerSetting } from '../../types/options.js';
import { noteOrigin } from '../core/dispatch/debug.js';
import { readOptions } from '../core/listeners/options.js';
import { assertType } from '../platform/errors.js';
import { assertEmitter, readNames } from '../subscriptions/arguments.js';
import { listenWith } from '../subscriptions/listen.js';
import { collectEach } from '../subscriptions/unsubscribe.js';

/** Listens to one event or several, on any emitter, and returns the way to stop. */
export function subscribe<
  Own = AnyEvents,
  Extra = NoEvents,
  Name extends NameOf<Own, Extra> = NameOf<Own, Extra>,
  Result extends Returned = void,
  Mark = never,
  Observe extends boolean = boolean,
  Context = AnyEvents,
>(
  emitter: EmitterLike<Own, Extra>,
  eventNames: Name | readonly Name[],
  listener: UnionListener<ArgsOf<Own, Extra, Name>, Result, Context> &
    CheckedResult<ArgsOf<Own, Extra, Name>, Result, Mark, Observe>,
  options?: ListenerSetting<ArgsOf<Own, Extra, Name>, Observe, Context>,
): Unsubscribe;
export function subscribe(
  emitter: unknown,
  eventNames: unknown,
  listener: unknown,
  given?: unknown,
) {
  assertEmitter(emitter);
  assertType(listener, 'function', 'listener');
  const options = readOptions(given) ?? {};
  return collectEach(readNames(eventNames), (name) => {
    noteOrigin(emitter, name, listener as Listener, subscribe);
    return listenWith(emitter, name, listener as Listener, options);
  });
}
