// A child stays alive while it listens on its IPC channel. Node counts those listeners.

interface Counter {
  refCounted?(): void;
  unrefCounted?(): void;
}

/** A switch that takes a link's own listeners out of that count, or puts them back. The program's still count. */
export function keepAliveSwitch(channel: unknown, listeners: number): (isCounted: boolean) => void {
  const counter = channel === process ? (process.channel as Counter) : undefined;
  let wasCounted = true;
  return (isCounted) => {
    if (isCounted === wasCounted) return;
    wasCounted = isCounted;
    for (let count = 0; count < listeners; count++)
      counter?.[isCounted ? 'refCounted' : 'unrefCounted']?.();
  };
}
