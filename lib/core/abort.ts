import type { Signal } from '../../types/options.js';
import { defer, Host } from '../platform/host.js';
import { kDispose } from '../platform/listen.js';

// One abort listener per signal serves all its callbacks. A listener each would cost n² on
// Node, and set off its leak warning.
const watched = new WeakMap<Signal, [callbacks: Set<() => void>, subscription: Disposable]>();

function callEach(callbacks: Set<() => void>): void {
  for (const callback of callbacks) {
    try {
      callback();
    } catch (error) {
      defer(() => {
        throw error;
      });
    }
  }
}

/** Calls `callback` when `signal` aborts, until the returned function is called. */
export function onAbort(signal: Signal, callback: () => void): () => void {
  if (!watched.has(signal)) {
    const all = new Set<() => void>();
    watched.set(signal, [all, Host.addAbortListener(signal, () => callEach(all))]);
  }
  const [callbacks, subscription] = watched.get(signal)!;
  callbacks.add(callback);
  return () => {
    if (callbacks.delete(callback) && !callbacks.size) {
      watched.delete(signal);
      subscription[kDispose]();
    }
  };
}
