import type {
  AnyEvents,
  ArgsOf,
  EmitterLike,
  NameOf,
  NoEvents,
  Fitting,
  UnionListener,
  Returned,
  Unsubscribe,
} from '../../types/events.js';
import type { Listener, Name, Source } from '../../types/internal.js';
import type { ListenerOptions, ListenerSetting, ObserverOptions } from '../../types/options.js';
import { createEntry, dismiss, enlist } from '../core/entry.js';
import { readOptions } from '../core/options.js';
import { assertType } from '../platform/errors.js';
import { listen } from '../platform/listen.js';
import { assertEmitter, readNames } from './arguments.js';
import { collectEach } from './unsubscribe.js';

/** Listens through an entry of its own, so that undoing it removes this subscription alone. */
export function listenWith(
  source: Source,
  name: Name,
  listener: Listener,
  options: ListenerOptions,
) {
  const entry = createEntry(source, name, listener, options);
  enlist(source, name, entry, options, listen);
  return () => dismiss(source, name, entry);
}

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
    Fitting<Result, ArgsOf<Own, Extra, Name>>,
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
  return collectEach(readNames(eventNames), (name) =>
    listenWith(emitter, name, listener as Listener, options),
  );
}
