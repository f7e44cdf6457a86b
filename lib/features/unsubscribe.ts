import type { Unsubscribe } from '../../types/events.js';
import { kDispose } from '../platform/listen.js';

type Undo = () => void;

/** Makes `undo` safe to call twice, and fit for `using`. */
export function toUnsubscribe(undo: (() => unknown) | undefined): Unsubscribe {
  const unsubscribe = () => {
    const pending = undo;
    undo = undefined;
    pending?.();
  };
  return Object.assign(unsubscribe, { [kDispose]: unsubscribe }) as Unsubscribe;
}

/** Calls every function, even past one that throws, and then throws the first error. */
export function undoAll(undos: Iterable<Undo>): void {
  const errors: unknown[] = [];
  for (const undo of undos) {
    try {
      undo();
    } catch (error) {
      errors.push(error);
    }
  }
  if (errors.length) throw errors[0];
}

/** Subscriptions that end as one. */
export class Group {
  #undos: Set<Undo> | undefined = new Set();

  get ended(): boolean {
    return !this.#undos;
  }

  /** Calls `subscribe` unless the group has ended, and returns the way to undo it early. */
  keep(subscribe: () => Undo): Undo | undefined {
    if (!this.#undos) return;
    const undo = subscribe();
    // Subscribing can run a listener, which can end the whole group.
    if (!this.#undos?.add(undo)) undo();
    return () => this.#undos?.delete(undo) && undo();
  }

  end(): void {
    const pending = this.#undos ?? [];
    this.#undos = undefined;
    undoAll(pending);
  }

  /** Calls `setUp`. If that throws, what it has kept so far ends at once. */
  begin(setUp: () => void): void {
    try {
      setUp();
    } catch (error) {
      this.end();
      throw error;
    }
  }
}

/** Gathers the subscriptions that `setUp` keeps, to end as one. */
export function collect(setUp: (keep: Group['keep'], end: Unsubscribe) => void): Unsubscribe {
  const group = new Group();
  const end = toUnsubscribe(() => group.end());
  group.begin(() => setUp((subscribe) => group.keep(subscribe), end));
  return end;
}
