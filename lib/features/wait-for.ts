import type {
  AnyEvents,
  ArgsOf,
  EventRecord,
  EventSource,
  NameOf,
  NoEvents,
} from '../../types/events.js';
import type { Guard, Narrowed, WaitSetting } from '../../types/features.js';
import type { Listener, Name, Source } from '../../types/internal.js';
import { createEntry } from '../core/entry.js';
import { invalidType } from '../platform/errors.js';
import { listen } from '../platform/listen.js';
import type { Caller } from './error-at.js';
import { runWait } from './wait.js';

export function waitOn<Value>(
  emitter: unknown,
  names: unknown,
  options: unknown,
  caller: Caller,
  valueOf: (args: unknown[], event: Name) => Value,
): Promise<Value> {
  const source = emitter as Source;
  return runWait({
    emitter: source,
    names,
    options,
    caller,
    defaults: { timeout: Infinity, rejectOn: ['error'] },
    start({ keep, priority, rejectOn, offer, resolve, rejectFor }, awaited) {
      if (!awaited.length) throw invalidType('eventNames', 'a non-empty array', names);
      const hear = (name: Name, listener: Listener) =>
        keep(() => listen(source, name, createEntry(source, name, listener, { priority })));
      for (const name of awaited)
        hear(name, (...args) => offer(args, () => resolve(valueOf(args, name))));
      for (const name of rejectOn) hear(name, (...args) => rejectFor(name, args));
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
