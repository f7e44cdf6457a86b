// The listeners that feed a wait.
import type { AnyEmitter, Listener, Name, Selection } from '../../../types/internal.js';
import { toEntry } from '../../core/listeners/entry.js';
import { listenUncounted } from '../../subscriptions/listen.js';
import type { Group } from '../../tools/group.js';
import type { WaitSettings } from './start-wait.js';
import type { Wait } from './wait.js';

export type ValueOf<Value> = (args: unknown[], event: Name) => Value;

export const argsAlone = (args: unknown[]) => args;

// Each listener is made in a function of its own, so that a pending wait keeps no more than these args.
export function resolveOn<Value>(wait: Wait<Value>, name: Name, valueOf: ValueOf<Value>): Listener {
  return (...args) => void wait.offer(args, () => wait.resolve(valueOf(args, name)));
}

export function rejectFor<Value>(wait: Wait<Value>, name: Name): Listener {
  return (...args) => wait.rejectFor(name, args);
}

/** Listens for the `rejectOn` events, but for those that are awaited by name. */
export function listenForFailure(
  group: Group,
  source: AnyEmitter,
  awaited: Selection,
  { rejectOn, priority }: WaitSettings,
  listenerFor: (name: Name) => Listener,
): void {
  for (const name of rejectOn) {
    if (awaited.names.includes(name)) continue;
    // Waits on many different names all listen for 'error', which is no leak.
    const entry = toEntry(listenerFor(name), { priority, uncounted: true });
    group.keep(() => listenUncounted(source, name, entry));
  }
}
