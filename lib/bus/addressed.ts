import type { Addressed, DetailOptions } from '../../types/bus.js';
import type { AnyEvents, EmitterLike, NoEvents } from '../../types/events.js';
import type { EmitterState, Listener, Members, Name } from '../../types/internal.js';
import { runAsync } from '../core/dispatch/run-async.js';
import { runSync } from '../core/dispatch/run-sync.js';
import { openRun } from '../core/dispatch/run.js';
import { createEntry } from '../core/listeners/entry.js';
import { startWait, WAIT_DEFAULTS } from '../features/wait/start-wait.js';
import {
  argsAlone,
  listenForFailure,
  rejectFor,
  resolveOn,
} from '../features/wait/wait-listeners.js';
import { assertOurs, readNames } from '../subscriptions/arguments.js';
import { readOneName, withLead } from '../subscriptions/selection.js';
import { collect } from '../subscriptions/unsubscribe.js';
import { assertType, invalidType } from '../tools/errors.js';
import type { Group } from '../tools/group.js';
import { AddressBook } from './address-book.js';
import { readAddress } from './address-tree.js';
import { readDetailOptions } from './details.js';

function splitNames(given: unknown): Name[] {
  const names = readNames(
    typeof given === 'string' ? (given.match(/\S+/g) ?? []) : given,
    'eventNames',
  );
  if (!names.length) throw invalidType('eventNames', 'one name or more', given);
  return names;
}

/** The listener, told the name or the details ahead of the args. */
function entryMaker(
  emitter: EmitterState,
  event: Name,
  listener: Listener,
  options: DetailOptions,
) {
  const entryWith = (lead: unknown) =>
    createEntry(emitter, event, withLead(listener, lead), options);
  if (options.details) return (address: object) => entryWith({ event, emitter, address });
  const entry = entryWith(event);
  return () => entry;
}

function firstOnly(listener: Listener, group: Group): Listener {
  return function (...args) {
    if (group.ended) return undefined;
    group.end();
    return Reflect.apply(listener, this, args);
  };
}

/** A view of an emitpipe emitter in which every event has an address. */
export function addressed<Own = AnyEvents, Extra = NoEvents>(
  emitter: EmitterLike<Own, Extra>,
): Addressed<Own, Extra>;
export function addressed(emitter: unknown): unknown {
  assertOurs(emitter);
  const book = new AddressBook(emitter);

  const adder =
    ({ once }: { once: boolean }) =>
    (eventNames: unknown, address: unknown, listener: Listener, given?: unknown) => {
      const names = splitNames(eventNames);
      const path = readAddress(address);
      assertType(listener, 'function', 'listener');
      const options = readDetailOptions(given);
      return collect((group) => {
        const called = once ? firstOnly(listener, group) : listener;
        for (const name of names) {
          const entryFor = entryMaker(emitter, name, called, options);
          group.keep(() => book.add(name, path, { listener, entryFor }, options));
        }
      });
    };

  /** An error that no address hears is the emitter's own to hear, or to throw. */
  const listenersAt = (name: Name, address: unknown) => {
    const listeners = book.entriesFor(name, address);
    return name === 'error' && !listeners.length ? undefined : listeners;
  };

  function waitAt(name: Name, address: unknown, options?: unknown): Promise<unknown[]> {
    return startWait({
      emitter: emitter as EmitterState,
      select: () => readOneName(name),
      options,
      caller: waitAt,
      defaults: WAIT_DEFAULTS,
      start(wait, awaited, settings) {
        const path = readAddress(address);
        const { priority, rejectOn } = settings;
        const hear = (event: Name, entry: Listener) =>
          wait.keep(() =>
            book.add(event, path, { listener: undefined, entryFor: () => entry }, { priority }),
          );
        hear(name, resolveOn(wait, name, argsAlone));
        for (const event of rejectOn) if (event !== name) hear(event, rejectFor(wait, event));
        listenForFailure(wait, emitter as EmitterState, awaited, settings, (event) =>
          rejectFor(wait, event),
        );
      },
    });
  }

  return {
    on: adder({ once: false }),
    once: adder({ once: true }),
    waitFor: waitAt,

    emit(name: Name, address: unknown, ...args: unknown[]): boolean {
      const listeners = listenersAt(name, address);
      if (!listeners) return emitter.emit(name, ...args);
      return runSync(openRun(emitter, name, args, listeners)).toResult().handled;
    },

    emitAsync: (name: Name, address: unknown, ...args: unknown[]) =>
      runAsync(() => openRun(emitter, name, args, listenersAt(name, address))),

    destroy(eventNames: unknown, address: unknown, listener: Listener): void {
      const names = splitNames(eventNames);
      const path = readAddress(address);
      assertType(listener, 'function', 'listener');
      for (const name of names) book.remove(name, path, listener);
    },
  } satisfies Members<Addressed<unknown, unknown>>;
}
