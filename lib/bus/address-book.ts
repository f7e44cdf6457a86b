// The subscriptions that an emitter has at addresses.
import type { EmitterState, Listable, Listener, Name, Place } from '../../types/internal.js';
import { changeSettings, ownSetting } from '../core/dispatch/settings.js';
import { priorityOf } from '../core/listeners/entry.js';
import { collect } from '../subscriptions/unsubscribe.js';
import { AddressTree, type Path, readAddress } from './address-tree.js';

interface Addressee {
  /** What `destroy` finds it by. */
  listener: Listener | undefined;
  entryFor(address: object): Listener;
  priority: number;
  serial: number;
  end(): void;
}

class Addressees extends AddressTree<Addressee> implements Listable {
  list(): [Listener, Name[]][] {
    return this.all().map(([{ entryFor }, name]) => [entryFor({}), [name]]);
  }
}

/** Every `addressed` view of an emitter shares its tree. */
function treeOf(emitter: EmitterState): AddressTree<Addressee> {
  if (!ownSetting(emitter, 'getAddresses')) {
    const tree = new Addressees();
    changeSettings(emitter, { getAddresses: () => tree });
  }
  return emitter._emitpipe!.getAddresses!() as Addressees;
}

function inRunningOrder(subscriptions: Addressee[]): Addressee[] {
  // Equal infinite priorities subtract to NaN, which falls through to the serial as 0 does.
  return subscriptions.sort((a, b) => a.priority - b.priority || a.serial - b.serial);
}

export class AddressBook {
  readonly #tree: AddressTree<Addressee>;

  constructor(emitter: EmitterState) {
    this.#tree = treeOf(emitter);
  }

  /** Files a subscription at an address. With `details`, each emit's address gets an entry. */
  placeAt(path: Path, listener?: Listener, details?: boolean): Place {
    return (_, { names }, makeEntry, endAll) =>
      collect((group) => {
        let left = names.length;
        for (const name of names) {
          const entry = makeEntry(name);
          const remove = group.keep(() =>
            this.#tree.add(name, path, {
              listener,
              entryFor: (address) => (details ? makeEntry(name, address) : entry),
              priority: priorityOf(entry),
              serial: this.#tree.everAdded,
              end() {
                left--;
                if (left) group.drop(remove!);
                else endAll();
              },
            }),
          );
        }
      });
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
