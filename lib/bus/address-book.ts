// The subscriptions that an emitter has at addresses.
import type { Unsubscribe } from '../../types/events.js';
import type { EmitterState, EntryOptions, Listener, Name } from '../../types/internal.js';
import { changeSettings, ownSetting } from '../core/dispatch/settings.js';
import { DEFAULT_PRIORITY } from '../core/listeners/entry.js';
import { subscribeOutsideTable } from '../subscriptions/outside-table.js';
import { AddressTree, type Path, readAddress } from './address-tree.js';

interface Subscription {
  /** What `destroy` finds it by. */
  listener: Listener | undefined;
  entryFor(address: object): Listener;
  priority: number;
  serial: number;
  end(): void;
}

/** Every `addressed` view of an emitter shares its tree. */
function treeOf(emitter: EmitterState): AddressTree<Subscription> {
  if (!ownSetting(emitter, 'getAddresses')) {
    const tree = new AddressTree();
    changeSettings(emitter, { getAddresses: () => tree });
  }
  return emitter._emitpipe!.getAddresses!() as AddressTree<Subscription>;
}

function inRunningOrder(subscriptions: Subscription[]): Subscription[] {
  // Equal infinite priorities subtract to NaN, which falls through to the serial as 0 does.
  return subscriptions.sort((a, b) => a.priority - b.priority || a.serial - b.serial);
}

export class AddressBook {
  readonly #emitter: EmitterState;
  readonly #tree: AddressTree<Subscription>;

  constructor(emitter: EmitterState) {
    this.#emitter = emitter;
    this.#tree = treeOf(emitter);
  }

  add(
    name: Name,
    path: Path,
    { listener, entryFor }: Pick<Subscription, 'listener' | 'entryFor'>,
    { priority = DEFAULT_PRIORITY, signal }: EntryOptions,
  ): Unsubscribe {
    const tree = this.#tree;
    return subscribeOutsideTable(this.#emitter, signal, (end) =>
      tree.add(name, path, { listener, entryFor, priority, serial: tree.everAdded, end }),
    );
  }

  /** The entries that hear an event at this address, in running order. */
  entriesFor(name: Name, address: unknown): Listener[] {
    const found = inRunningOrder(this.#tree.matching(name, readAddress(address)));
    return found.map(({ entryFor }) => entryFor(address as object));
  }

  /** Ends the last subscription of `listener` at exactly this address. */
  remove(name: Name, path: Path, listener: Listener): void {
    inRunningOrder(this.#tree.at(name, path).filter((found) => found.listener === listener))
      .pop()
      ?.end();
  }
}
