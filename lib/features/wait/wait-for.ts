import type {
  AnyEvents,
  ArgsOf,
  EventRecord,
  EventSource,
  NameOf,
  NoEvents,
} from '../../../types/events.js';
import type { Guard, Narrowed, WaitSetting } from '../../../types/features.js';
import type { AnyEmitter, Name } from '../../../types/internal.js';
import { toEntry } from '../../core/listeners/entry.js';
import { invalidType } from '../../platform/errors.js';
import { listen } from '../../platform/listen.js';
import { listenUncounted } from '../../subscriptions/listen.js';
import type { Caller } from './error-at.js';
import { startWait, type WaitSettings } from './start-wait.js';

const defaults: WaitSettings = { timeout: Infinity, rejectOn: ['error'], priority: Infinity };

export function waitOn<Value>(
  emitter: unknown,
  names: unknown,
  options: unknown,
  caller: Caller,
  valueOf: (args: unknown[], event: Name) => Value,
): Promise<Value> {
  const source = emitter as AnyEmitter;
  return startWait({
    emitter: source,
    names,
    options,
    caller,
    defaults,
    start(wait, awaited, { rejectOn, priority }) {
      if (!awaited.length) throw invalidType('eventNames', 'a non-empty array', names);
      for (const name of awaited) {
        const onMatch = (args: unknown[]) => wait.resolve(valueOf(args, name));
        const entry = toEntry((...args) => void wait.offer(args, onMatch), { priority });
        wait.keep(() => listen(source, name, entry));
      }
      for (const name of rejectOn) {
        if (awaited.includes(name)) continue;
        // Waits on many different names all listen for 'error', which is no leak.
        const entry = toEntry((...args) => wait.rejectFor(name, args), {
          priority,
          uncounted: true,
        });
        wait.keep(() => listenUncounted(source, name, entry));
      }
    },
  });
}

/** A promise of the args of the next event that a type guard accepts. */
export function waitFor<
  Own = AnyEvents,
  Extra = NoEvents,
  Name extends NameOf<Own, Extra> = NameOf<Own, Extra>,
  First extends ArgsOf<Own, Extra, Name>[0] = never,
>(
  emitter: EventSource<Own, Extra>,
  eventName: Name,
  guard: Guard<ArgsOf<Own, Extra, Name>, First>,
): Promise<Narrowed<ArgsOf<Own, Extra, Name>, First>>;
/** A promise of the args of the next matching event, on any emitter or `EventTarget`. */
export function waitFor<
  Own = AnyEvents,
  Extra = NoEvents,
  Name extends NameOf<Own, Extra> = NameOf<Own, Extra>,
>(
  emitter: EventSource<Own, Extra>,
  eventName: Name,
  options?: WaitSetting<ArgsOf<Own, Extra, Name>>,
): Promise<ArgsOf<Own, Extra, Name>>;
export function waitFor(emitter: unknown, eventName: unknown, options?: unknown): Promise<unknown> {
  return waitOn(emitter, [eventName], options, waitFor, (args) => args);
}

/** A promise of `{ event, args }` for the first match among several events. */
export function waitForAny<
  Own = AnyEvents,
  Extra = NoEvents,
  const Name extends NameOf<Own, Extra> = NameOf<Own, Extra>,
>(
  emitter: EventSource<Own, Extra>,
  eventNames: readonly Name[],
  options?: WaitSetting<ArgsOf<Own, Extra, Name>>,
): Promise<EventRecord<Own, Extra, Name>>;
export function waitForAny(
  emitter: unknown,
  eventNames: unknown,
  options?: unknown,
): Promise<unknown> {
  return waitOn(emitter, eventNames, options, waitForAny, (args, event) => ({ event, args }));
}
