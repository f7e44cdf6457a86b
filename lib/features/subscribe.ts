import type {
  AnyEvents,
  ArgsOf,
  EventSource,
  NameOf,
  NoEvents,
  Unsubscribe,
} from '../../types/events.js';
import type { DetailedListener, IfDetails } from '../../types/details.js';
import type { AnyEmitter, Listener, Name } from '../../types/internal.js';
import type {
  CheckedResult,
  Returned,
  UnionListener,
  WithCheckedResult,
} from '../../types/listeners.js';
import type { SubscribeOptions, SubscribeSetting } from '../../types/options.js';
import type {
  Checked,
  IfPattern,
  PatternListener,
  SelectedArgs,
  Selector,
  WithPattern,
} from '../../types/patterns.js';
import { noteOrigins } from '../core/dispatch/debug.js';
import { readOptions } from '../core/listeners/options.js';
import { listen } from '../subscriptions/listen.js';
import { readSelection } from '../subscriptions/selection.js';
import { toUnsubscribe } from '../subscriptions/unsubscribe.js';
import { asEmitter } from '../tools/as-emitter.js';
import { assertType } from '../tools/errors.js';

/**
 * Listens to names or patterns on any emitter, and returns the function that stops it. With
 * `details: true` the listener gets `({ event, emitter }, ...args)`.
 * @example
 * subscribe(shop, ['order', 'paid'], ({ event }) => console.log(event), { details: true });
 */
export function subscribe<
  Own = AnyEvents,
  Extra = NoEvents,
  const Items extends Selector = Selector,
  Result extends Returned = void,
  Mark = never,
  Observe extends boolean = boolean,
  Context = AnyEvents,
  Source = EventSource<Own, Extra>,
  Flag extends true = never,
>(
  emitter: Source & EventSource<Own, Extra>,
  eventNames: Checked<Own, Extra, Items>,
  listener: WithCheckedResult<
    DetailedListener<Own, Extra, Items, Source, Result, Context>,
    SelectedArgs<Own, Extra, Items>,
    CheckedResult<SelectedArgs<Own, Extra, Items>, Result, Mark, Observe>
  >,
  // A predicate never picks this overload, but a call of `matching` is typed by it.
  options:
    | (SubscribeOptions<SelectedArgs<Own, Extra, Items>, Observe, Context> & { details: Flag })
    | UnionListener<SelectedArgs<Own, Extra, Items>>,
  ...none: IfDetails<Flag>
): Unsubscribe;
/**
 * Listens to names or patterns on any emitter, and returns the function that stops it. With a
 * pattern the listener gets `(name, ...args)`.
 * @example
 * subscribe(shop, pattern('stock.*'), (name, sku) => console.log(name, sku));
 */
export function subscribe<
  Own = AnyEvents,
  Extra = NoEvents,
  const Items extends Selector = Selector,
  Result extends Returned = void,
  Mark = never,
  Observe extends boolean = boolean,
  Context = AnyEvents,
>(
  emitter: EventSource<Own, Extra>,
  eventNames: WithPattern<Own, Extra, Items>,
  listener: WithCheckedResult<
    PatternListener<Own, Extra, Items, Result, Context>,
    SelectedArgs<Own, Extra, Items>,
    CheckedResult<SelectedArgs<Own, Extra, Items>, Result, Mark, Observe>
  >,
  options?: number | SubscribeSetting<SelectedArgs<Own, Extra, Items>, Observe, Context, Mark>,
  ...none: IfPattern<Items>
): Unsubscribe;
/**
 * Listens to names or patterns on any emitter, and returns the function that stops it.
 * @example
 * const stop = subscribe(shop, 'order', ship, { priority: 10 });
 */
export function subscribe<
  Own = AnyEvents,
  Extra = NoEvents,
  Name extends NameOf<Own, Extra> = NameOf<Own, Extra>,
  Result extends Returned = void,
  Mark = never,
  Observe extends boolean = boolean,
  Context = AnyEvents,
>(
  emitter: EventSource<Own, Extra>,
  eventNames: Name | readonly Name[],
  listener: WithCheckedResult<
    UnionListener<ArgsOf<Own, Extra, Name>, Result, Context>,
    ArgsOf<Own, Extra, Name>,
    CheckedResult<ArgsOf<Own, Extra, Name>, Result, Mark, Observe>
  >,
  options?: number | SubscribeSetting<ArgsOf<Own, Extra, Name>, Observe, Context, Mark>,
): Unsubscribe;
export function subscribe(
  emitter: unknown,
  eventNames: unknown,
  listener: unknown,
  given?: unknown,
) {
  asEmitter(emitter);
  assertType(listener, 'function', 'listener');
  // A `details` of another type is an unknown option and no error, since programs that pass one work.
  const hasDetails = typeof Object(given).details === 'boolean';
  const options = readOptions(given, 'subscribe', hasDetails ? ['once', 'details'] : ['once']);
  const firstArg = options?.details ? (event: Name) => ({ event, emitter }) : undefined;
  const selection = readSelection(eventNames);
  noteOrigins(emitter as object, selection, listener as Listener, subscribe);
  return toUnsubscribe(
    listen(emitter as AnyEmitter, selection, {
      ...options,
      firstArg,
      listener: listener as Listener,
    }),
  );
}
