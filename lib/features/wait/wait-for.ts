import type {
  AnyEvents,
  ArgsOf,
  EventRecord,
  EventSource,
  NameOf,
  NoEvents,
} from '../../../types/events.js';
import type { Guard, Narrowed, WaitSetting } from '../../../types/features.js';
import type { AnyEmitter, Caller, Listener, Name } from '../../../types/internal.js';
import { toEntry } from '../../core/listeners/entry.js';
import { invalidType } from '../../platform/errors.js';
import { listenAs, listenUncounted } from '../../subscriptions/listen.js';
import { startWait, type WaitSettings } from './start-wait.js';
import { Wait } from './wait.js';

const defaults: WaitSettings = { timeout: Infinity, rejectOn: ['error'], priority: Infinity };

type ValueOf<Value> = (args: unknown[], event: Name) => Value;

export const argsAlone = (args: unknown[]) => args;

// Each listener is made in a function of its own, so that a pending wait keeps no more than these args.
function resolveOn<Value>(wait: Wait<Value>, name: Name, valueOf: ValueOf<Value>): Listener {
  return (...args) => void wait.offer(args, () => wait.resolve(valueOf(args, name)));
}

function rejectOn<Value>(wait: Wait<Value>, name: Name): Listener {
  return (...args) => wait.rejectFor(name, args);
}

export function waitOn<Value>(
  emitter: unknown,
  names: unknown,
  options: unknown,
  caller: Caller,
  valueOf: ValueOf<Value>,
): Promise<Value> {
  const source = emitter as AnyEmitter;
  return startWait({
    emitter: source,
    names,
    options,
    caller,
    defaults,
    start(wait, awaited, { rejectOn: fatal, priority }) {
      if (!awaited.length) throw invalidType('eventNames', 'a non-empty array', names);
      for (const name of awaited) {
        const entry = toEntry(resolveOn(wait, name, valueOf), { priority });
        wait.keep(() => listenAs(source, name, entry));
      }
      for (const name of fatal) {
        if (awaited.includes(name)) continue;
        // Waits on many different names all listen for 'error', which is no leak.
        const entry = toEntry(rejectOn(wait, name), { priority, uncounted: true });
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
  return waitOn(emitter, [eventName], options, waitFor, argsAlone);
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
