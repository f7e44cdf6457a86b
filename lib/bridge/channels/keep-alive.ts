// A child stays alive while it listens on its IPC channel. Node counts those listeners.

interface Counter {
  refCounted?(): void;
  unrefCounted?(): void;
}

/** Takes a link's own listeners out of that count, or puts them back. The program's still count. */
export class KeepAlive {
  readonly #counter: Counter | undefined;
  readonly #listeners: number;
  #isCounted = true;

  constructor(channel: unknown, listeners: number) {
    this.#counter = channel === process ? (process.channel as Counter) : undefined;
    this.#listeners = listeners;
  }

  set(isCounted: boolean): void {
    if (isCounted === this.#isCounted) return;
    this.#isCounted = isCounted;
    for (let count = 0; count < this.#listeners; count++)
      this.#counter?.[isCounted ? 'refCounted' : 'unrefCounted']?.();
  }
}
