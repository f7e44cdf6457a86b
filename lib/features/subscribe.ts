import type {
  AnyEvents,
  ArgsOf,
  CheckedResult,
  EmitterLike,
  NameOf,
  NoEvents,
  Returned,
  UnionListener,
  Unsubscribe,
} from '../../types/events.js';
import type { Listener } from '../../types/internal.js';
import type { ListenerSetting, ObserverOptions } from '../../types/options.js';
import { noteOrigin } from '../core/dispatch/debug.js';
import { readOptions } from '../core/listeners/options.js';
import { assertType } from '../platform/errors.js';
import { assertEmitter, readNames } from '../subscriptions/arguments.js';
import { listenWith } from '../subscriptions/listen.js';
import { collectEach } from '../subscriptions/unsubscribe.js';

/** Listens on any emitter, and returns the way to stop. With `observe`, results are ignored. */
export function subscribe<
  Own = AnyEvents,
  Extra = NoEvents,
  Name extends NameOf<Own, Extra> = NameOf<Own, Extra>,
>(
  emitter: EmitterLike<Own, Extra>,
  eventNames: Name | readonly Name[],
  listener: NoInfer<UnionListener<ArgsOf<Own, Extra, Name>>>,
  options: NoInfer<ObserverOptions<ArgsOf<Own, Extra, Name>>>,
): Unsubscribe;
/** Listens to one event or several, on any emitter, and returns the way to stop. */
export function subscribe<
  Own = AnyEvents,
  Extra = NoEvents,
  Name extends NameOf<Own, Extra> = NameOf<Own, Extra>,
  Result extends Returned<ArgsOf<Own, Extra, Name>> = void,
>(
  emitter: EmitterLike<Own, Extra>,
  eventNames: Name | readonly Name[],
  listener: UnionListener<ArgsOf<Own, Extra, Name>, Result> &
    CheckedResult<Result, ArgsOf<Own, Extra, Name>>,
  options?: ListenerSetting<ArgsOf<Own, Extra, Name>>,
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
