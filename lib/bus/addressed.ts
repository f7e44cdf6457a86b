import type { Addressed } from '../../types/bus.js';
import type { AnyEvents, EmitterLike, NoEvents } from '../../types/events.js';
import type { Listener, Members, Name } from '../../types/internal.js';
import { runAsync, runSync } from '../core/dispatch/start.js';
import { readOptions } from '../core/listeners/options.js';
import { startWait } from '../features/wait/start-wait.js';
import { assertOurs, readNames } from '../subscriptions/arguments.js';
import { listen } from '../subscriptions/listen.js';
import { readOneName } from '../subscriptions/selection.js';
import { toUnsubscribe } from '../subscriptions/unsubscribe.js';
import { assertType, invalidType } from '../tools/errors.js';
import { promiseTry } from '../tools/values.js';
import { AddressBook } from './address-book.js';
import { readAddress } from './address-tree.js';

function splitNames(given: unknown): Name[] {
  const names = readNames(
    typeof given === 'string' ? (given.match(/\S+/g) ?? []) : given,
    'eventNames',
  );
  if (!names.length) throw invalidType('eventNames', 'one name or more', given);
  return names;
}

/**
 * A view of an emitpipe emitter in which every event has an address.
 * @example
 * const store = addressed(shop);
 * store.on('order', { shop: 1 }, (name, id) => ship(id));
 * store.emit('order', { shop: 1, till: 2 }, 7);
 */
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
      const options = readOptions(given, once ? 'once' : 'on', ['details']) ?? {};
      const { details } = options;
      const firstArg = (event: Name, address?: object) =>
        details ? { event, emitter, address } : event;
      const events = { names, patterns: [], place: book.placeAt(path, listener, details) };
      return toUnsubscribe(listen(emitter, events, { ...options, once, listener, firstArg }));
    };

  /** An error that no address hears is the emitter's own to hear, or to throw. */
  const listenersAt = (name: Name, address: unknown) => {
    const listeners = book.entriesFor(name, address);
    return name === 'error' && !listeners.length ? undefined : listeners;
  };

  function waitAt(name: Name, address: unknown, options?: unknown): Promise<unknown[]> {
    return startWait({
      emitter,
      select: () => readOneName(name),
      options,
      caller: waitAt,
      callerName: 'waitFor',
      feed(wait) {
        wait.listen({ ...wait.awaited, place: book.placeAt(readAddress(address)) });
        // The `rejectOn` events count without an address too.
        const names = wait.settings.rejectOn.filter((other) => wait.isFailure(other));
        listen(wait.emitter, { names, patterns: [] }, wait, wait.listening);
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
      return runSync(emitter, name, args, { listeners }).listeners.length > 0;
    },

    emitAsync: (name: Name, address: unknown, ...args: unknown[]) =>
      promiseTry(() => runAsync(emitter, name, args, { listeners: listenersAt(name, address) })),

    destroy(eventNames: unknown, address: unknown, listener: Listener): void {
      const names = splitNames(eventNames);
      const path = readAddress(address);
      assertType(listener, 'function', 'listener');
      for (const name of names) book.remove(name, path, listener);
    },
  } satisfies Members<Addressed<unknown, unknown>>;
}
