import type { Emit, Follower, Name, ResultWatcher } from '../../types/internal.js';
import { observePromise } from '../core/dispatch/observe-promise.js';
import { addFollower } from '../core/dispatch/run.js';
import { show } from '../platform/inspect.js';
import { nextTurn } from '../platform/next-turn.js';

/** A promise that has yet to settle. One that the user added has no event. */
interface Work {
  name?: Name;
  stop?: (() => void) | undefined;
}

/** What is under way on one emitter. */
export class Workload implements Follower {
  readonly promises = new Set<Work>();
  /** An emit that awaits is at work between two promises too. */
  readonly #emits = new Set<Emit>();
  /** What has settled, but has yet to get to those who hear of it. */
  readonly #settling = new Set<Work>();
  readonly #whenIdle = new Set<() => void>();

  readonly watch: ResultWatcher = (emit, result) => {
    if (emit.awaited && !this.#emits.has(emit)) {
      this.#emits.add(emit);
      addFollower(emit, this);
    }
    const work: Work = { name: emit.name };
    const onFulfilled = () => {
      if (this.promises.delete(work)) this.#check();
    };
    work.stop = observePromise(emit, result, onFulfilled, () => this.#settle(work, nextTurn));
    if (work.stop) this.promises.add(work);
  };

  async add<Value>(promise: PromiseLike<Value>): Promise<Value> {
    const work: Work = {};
    this.promises.add(work);
    try {
      const value = await promise;
      // Whoever awaits the result may add more.
      this.#settle(work, (task) => Promise.resolve().then().then(task));
      return value;
    } catch (error) {
      this.#settle(work, nextTurn);
      throw error;
    }
  }

  follow(emit: Emit): void {
    if (emit.state === 'ended' && this.#emits.delete(emit)) this.#check();
  }

  /** Calls `callback` when nothing is left, until the returned function is called. */
  onIdle(callback: () => void): () => void {
    this.#whenIdle.add(callback);
    this.#check();
    return () => this.#whenIdle.delete(callback);
  }

  forget(): void {
    for (const { stop } of this.promises) stop?.();
    this.promises.clear();
    this.#emits.clear();
    this.#settling.clear();
    this.#check();
  }

  /** Whether anything is left but for what has just settled. */
  get isBusy(): boolean {
    return this.promises.size > 0 || this.#emits.size > 0;
  }

  describe(): string {
    const left = [...this.promises, ...this.#emits];
    const names = left.map(({ name }) => (name === undefined ? 'work given to add()' : show(name)));
    return `still at work: ${[...new Set(names)].join(', ')}`;
  }

  /** A program may exit as soon as nothing is left, so a rejection has to be reported first. */
  #settle(work: Work, later: (task: () => void) => unknown): void {
    if (!this.promises.delete(work)) return;
    this.#settling.add(work);
    later(() => {
      if (this.#settling.delete(work)) this.#check();
    });
  }

  #check(): void {
    if (this.isBusy || this.#settling.size) return;
    for (const callback of this.#whenIdle) callback();
  }
}
