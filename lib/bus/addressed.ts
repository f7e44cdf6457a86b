import type { Addressed } from '../../types/bus.js';
import type { AnyEvents, EmitterLike, NoEvents } from '../../types/events.js';
import type { EmitterState, Listener, Name } from '../../types/internal.js';
import type { ListenerOptions } from '../../types/options.js';
import { runSync } from '../core/dispatch/run-sync.js';
import { openRun } from '../core/dispatch/run.js';
import { changeSettings } from '../core/dispatch/settings.js';
import { createEntry, priorityOf } from '../core/listeners/entry.js';
import { readOptions } from '../core/listeners/options.js';
import { assertType, invalidType } from '../platform/errors.js';
import { assertOurs, readNames } from '../subscriptions/arguments.js';
import { subscribeOutsideTable } from '../subscriptions/outside-table.js';
import { collectEach } from '../subscriptions/unsubscribe.js';
import { AddressTree, type Path, readAddress } from './address-tree.js';

interface Subscription {
  listener: Listener;
  entry: Listener;
  serial: number;
  end(): void;
}

/** Every `addressed` view of an emitter shares its tree, but an heir of the emitter does not. */
function treeOf(emitter: EmitterState): AddressTree<Subscription> {
  const present = emitter._emitpipe?.getAddresses;
  if (!present || present === Object.getPrototypeOf(emitter)?._emitpipe?.getAddresses) {
    const tree = new AddressTree();
    changeSettings(emitter, { getAddresses: () => tree });
  }
  return emitter._emitpipe!.getAddresses!() as AddressTree<Subscription>;
}

function splitNames(given: unknown): Name[] {
  const names = readNames(
    typeof given === 'string' ? (given.match(/\S+/g) ?? []) : given,
    'eventNames',
  );
  if (!names.length) throw invalidType('eventNames', 'one name or more', given);
  return names;
}

function inRunningOrder(subscriptions: Subscription[]): Subscription[] {
  // Equal infinite priorities subtract to NaN, which falls through to the serial as 0 does.
  return subscriptions.sort(
    (a, b) => priorityOf(a.entry) - priorityOf(b.entry) || a.serial - b.serial,
  );
}

function subscribeAt(
  emitter: EmitterState,
  name: Name,
  path: Path,
  listener: Listener,
  options: ListenerOptions,
) {
  const named: Listener = function (...args) {
    return listener.call(this, name, ...args);
  };
  const entry = createEntry(emitter, name, named, options);
  const tree = treeOf(emitter);
  return subscribeOutsideTable(emitter, options.signal, (end) =>
    tree.add(name, path, { listener, entry, serial: tree.everAdded, end }),
  );
}

/** A view of an emitpipe emitter in which every event has an address. */
export function addressed<Own = AnyEvents, Extra = NoEvents>(
  emitter: EmitterLike<Own, Extra>,
): Addressed<Own, Extra>;
export function addressed(emitter: unknown): unknown {
  assertOurs(emitter);
  const tree = treeOf(emitter);

  return {
    on(eventNames: unknown, address: unknown, listener: Listener, given?: unknown) {
      const names = splitNames(eventNames);
      const path = readAddress(address);
      assertType(listener, 'function', 'listener');
      const options = readOptions(given) ?? {};
      return collectEach(names, (name) => subscribeAt(emitter, name, path, listener, options));
    },

    emit(name: Name, address: unknown, ...args: unknown[]): boolean {
      const found = inRunningOrder(tree.matching(name, readAddress(address)));
      // An error that no address hears is the emitter's own to hear, or to throw.
      if (name === 'error' && !found.length) return emitter.emit(name, ...args);
      const listeners = found.map(({ entry }) => entry);
      return runSync(openRun(emitter, name, args, listeners)).toResult().handled;
    },

    destroy(eventNames: unknown, address: unknown, listener: Listener): void {
      const names = splitNames(eventNames);
      const path = readAddress(address);
      assertType(listener, 'function', 'listener');
      for (const name of names) {
        inRunningOrder(tree.at(name, path).filter((found) => found.listener === listener))
          .pop()
          ?.end();
      }
    },
  };
}
