import type { Unsubscribe } from '../../types/events.js';
import { kDispose } from '../platform/dispose.js';
import { Group } from '../tools/group.js';

/** Makes `undo` safe to call twice, and fit for `using`. */
export function toUnsubscribe(undo: (() => unknown) | undefined): Unsubscribe {
  const unsubscribe = () => {
    const pending = undo;
    undo = undefined;
    pending?.();
  };
  return Object.assign(unsubscribe, { [kDispose]: unsubscribe }) as Unsubscribe;
}

/** Gathers the subscriptions that `setUp` keeps, to end as one. If it throws, they end at once. */
export function collect(setUp: (group: Group, end: Unsubscribe) => void): Unsubscribe {
  const group = new Group();
  const end = toUnsubscribe(() => group.end());
  try {
    setUp(group, end);
  } catch (error) {
    end();
    throw error;
  }
  return end;
}
