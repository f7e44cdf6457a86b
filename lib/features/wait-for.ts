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
import { asEntry } from '../core/entry.js';
import { invalidType } from '../platform/errors.js';
import { listen } from '../platform/listen.js';
import type { Caller } from './error-at.js';
import type { Group } from './group.js';
import { runWait } from './run-wait.js';

const defaults = { timeout: Infinity, rejectOn: ['error'] };

function listenAt(group: Group, source: Source, name: Name, priority: number, hear: Listener) {
  group.keep(() => listen(source, name, asEntry(hear, priority)));
}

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
    defaults,
    start(wait, awaited, rejectOn, priority) {
      if (!awaited.length) throw invalidType('eventNames', 'a non-empty array', names);
      for (const name of awaited) {
        const onMatch = (args: unknown[]) => wait.resolve(valueOf(args, name));
        listenAt(wait, source, name, priority, (...args) => wait.offer(args, onMatch));
      }
      for (const name of rejectOn) {
        if (awaited.includes(name)) continue;
        listenAt(wait, source, name, priority, (...args) => wait.rejectFor(name, args));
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
