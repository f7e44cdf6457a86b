import type { Unsubscribe } from '../../types/events.js';
import { kDispose } from '../platform/listen.js';

/** Calls `subscribe` unless its collection has ended, and returns the way to undo it early. */
export type Keep = (subscribe: () => () => void) => () => void;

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
export function undoAll(undos: Iterable<() => void>): void {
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

/** Gathers the subscriptions that `setUp` keeps, to end as one. If it throws, they end at once. */
export function collect(setUp: (keep: Keep, end: Unsubscribe) => void): Unsubscribe {
  let undos: Set<() => void> | undefined = new Set();
  const end = toUnsubscribe(() => {
    const pending = undos!;
    undos = undefined;
    undoAll(pending);
  });
  const keep: Keep = (subscribe) => {
    if (!undos) return end;
    const undo = subscribe();
    // Subscribing can run a listener, which can end the whole collection.
    if (undos) undos.add(undo);
    else undo();
    return () => undos?.delete(undo) && undo();
  };
  try {
    setUp(keep, end);
  } catch (error) {
    end();
    throw error;
  }
  return end;
}
