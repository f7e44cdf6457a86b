import type {
  AnyEvents,
  ArgsOf,
  EventRecord,
  EventSource,
  NameOf,
  NoEvents,
} from '../../../types/events.js';
import type { WaitFilter, WaitOptions, WaitResult, WaitSetting } from '../../../types/features.js';
import type { OrMatcher } from '../../../types/matching.js';
import type {
  IfPattern,
  SelectedArgs,
  SelectedRecord,
  Selector,
  WithPattern,
} from '../../../types/patterns.js';
import { readOneName, readSomeEvents } from '../../subscriptions/selection.js';
import { startWait } from './start-wait.js';

/**
 * A promise of the args of the next matching event, on any emitter or `EventTarget`. By default it
 * has no timeout, and rejects on `'error'`.
 * @example
 * const [payment] = await waitFor(shop, 'paid', { timeout: 1000 });
 */
export function waitFor<
  Own = AnyEvents,
  Extra = NoEvents,
  Name extends NameOf<Own, Extra> = NameOf<Own, Extra>,
  First extends ArgsOf<Own, Extra, Name>[0] = never,
  Call = never,
>(
  emitter: EventSource<Own, Extra>,
  eventName: Name,
  options?: WaitFilter<ArgsOf<Own, Extra, Name>, First> | OrMatcher<WaitOptions, Call>,
): Promise<WaitResult<ArgsOf<Own, Extra, Name>, First>>;
export function waitFor(emitter: unknown, eventName: unknown, options?: unknown): Promise<unknown> {
  return startWait({
    emitter,
    select: () => readOneName(eventName),
    options,
    caller: waitFor,
    callerName: 'waitFor',
  });
}

/**
 * A promise of `{ event, args }` for the first event that a name or a pattern matches.
 * @example
 * const { event, args } = await waitForAny(shop, pattern('stock.*'), { timeout: 1000 });
 */
export function waitForAny<
  Own = AnyEvents,
  Extra = NoEvents,
  const Items extends Selector = Selector,
  Call = never,
>(
  emitter: EventSource<Own, Extra>,
  eventNames: WithPattern<Own, Extra, Items>,
  options?: WaitSetting<SelectedArgs<Own, Extra, Items>> | OrMatcher<WaitOptions, Call>,
  ...none: IfPattern<Items>
): Promise<SelectedRecord<Own, Extra, Items>>;
/**
 * A promise of `{ event, args }` for the first match among several events.
 * @example
 * const { event } = await waitForAny(shop, ['paid', 'closed'], { timeout: 1000 });
 */
export function waitForAny<
  Own = AnyEvents,
  Extra = NoEvents,
  const Name extends NameOf<Own, Extra> = NameOf<Own, Extra>,
  Call = never,
>(
  emitter: EventSource<Own, Extra>,
  eventNames: readonly Name[],
  options?: WaitSetting<ArgsOf<Own, Extra, Name>> | OrMatcher<WaitOptions, Call>,
): Promise<EventRecord<Own, Extra, Name>>;
export function waitForAny(
  emitter: unknown,
  eventNames: unknown,
  options?: unknown,
): Promise<unknown> {
  const select = () => readSomeEvents(eventNames);
  return startWait({
    emitter,
    select,
    options,
    caller: waitForAny,
    callerName: 'waitForAny',
    named: true,
  });
}
