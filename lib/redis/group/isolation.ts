// An entry that may have ended its member's process is tried with no other beside it, so that a further
// crash counts against it alone. Listeners may hang, so others are held back for it only so long.

export class Isolation {
  readonly #patience: number;
  #isAwaited = false;
  #isRunning = false;
  #since = 0;

  constructor(patience: number) {
    this.#patience = patience;
  }

  /** Whether the member is to take no other entry. */
  get holdsBack(): boolean {
    return (this.#isAwaited || this.#isRunning) && performance.now() - this.#since < this.#patience;
  }

  admitsSuspect(isIdle: boolean): boolean {
    return !this.#isRunning && (isIdle || (this.#isAwaited && !this.holdsBack));
  }

  /** Notes whether suspects wait in Redis. */
  noteAwaited(isAwaited: boolean): void {
    if (!this.#isAwaited && !this.#isRunning) this.#since = performance.now();
    this.#isAwaited = isAwaited;
  }

  noteRunning(isRunning: boolean): void {
    this.#isRunning = isRunning;
    this.#since = performance.now();
  }
}
