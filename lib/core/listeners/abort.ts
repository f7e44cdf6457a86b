import type { Signal } from '../../../types/options.js';
import { defer, hearAbort } from '../../platform/events/host.js';

interface Watcher {
  callback(): void;
  /** That of the listeners which the callback removes. */
  priority: number;
}

// One abort listener per signal serves all its watchers. A listener each would be quadratic, and on
// Node set off the leak warning.
const watched = new WeakMap<Signal, [watchers: Set<Watcher>, stop: () => void]>();

function callEach(watchers: Set<Watcher>): void {
  // In running order, listeners leave from the front of their list, where the search is short.
  for (const watcher of [...watchers].sort((a, b) => a.priority - b.priority)) {
    try {
      if (watchers.has(watcher)) watcher.callback();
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
    const all = new Set<Watcher>();
    watched.set(signal, [all, hearAbort(signal as AbortSignal, () => callEach(all))]);
  }
  const [watchers, stop] = watched.get(signal)!;
  const watcher = { callback, priority };
  watchers.add(watcher);
  return () => {
    if (watchers.delete(watcher) && !watchers.size) {
      watched.delete(signal);
      stop();
    }
  };
}
