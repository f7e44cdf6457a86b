import { onNode } from '../platform/on-node.js';

type Undo = () => void;

/** Calls every function, even past one that throws, and then throws the first error. */
export function undoAll(undos: Undo[]): void {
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
  #undos: Undo[] | undefined = [];

  get ended(): boolean {
    return !this.#undos;
  }

  /** Calls `subscribe` unless the group has ended, and keeps the undo that it returns. */
  keep(subscribe: () => Undo): Undo | undefined {
    if (!this.#undos) return;
    const undo = subscribe();
    // Subscribing can run a listener, which can end the whole group.
    const undos = this.#undos as Undo[] | undefined;
    if (!undos) undo();
    else if (!onNode || undos.length > 1) undos.push(undo);
    // Most groups stay this small, and a first push would make room for seventeen.
    else this.#undos = undos.length ? [undos[0], undo] : [undo];
    return undo;
  }

  /** Ends one subscription ahead of the others. */
  drop(undo: Undo): void {
    const index = this.#undos?.indexOf(undo) ?? -1;
    if (index >= 0) this.#undos!.splice(index, 1)[0]();
  }

  end(): void {
    const pending = this.#undos ?? [];
    this.#undos = undefined;
    undoAll(pending);
  }
}
