import type { Signal } from '../../types/options.js';
import { defer, Host } from '../platform/host.js';
import { kDispose } from '../platform/listen.js';

/** Each callback, with the priority of the listeners that it removes. */
type Callbacks = Map<() => void, number>;

// One abort listener per signal serves all its callbacks. A listener each would cost n² on
// Node, and set off its leak warning.
const watched = new WeakMap<Signal, [callbacks: Callbacks, subscription: Disposable]>();

function callEach(callbacks: Callbacks): void {
  // In running order, listeners leave from the front of their list, which costs least.
  for (const [callback] of [...callbacks].sort((a, b) => a[1] - b[1])) {
    try {
      if (callbacks.has(callback)) callback();
    } catch (error) {
      defer(() => {
        throw error;
      });
    }
  }
}

/** Calls `callback` when `signal` aborts, until the returned function is called. */
export function onAbort(signal: Signal, callback: () => void, priority = 0): () => void {
  if (!watched.has(signal)) {
    const all: Callbacks = new Map();
    watched.set(signal, [all, Host.addAbortListener(signal, () => callEach(all))]);
  }
  const [callbacks, subscription] = watched.get(signal)!;
  callbacks.set(callback, priority);
  return () => {
    if (callbacks.delete(callback) && !callbacks.size) {
      watched.delete(signal);
      subscription[kDispose]();
    }
  };
}
