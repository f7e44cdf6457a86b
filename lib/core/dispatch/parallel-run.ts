import type { Listener } from '../../../types/internal.js';
import { show } from '../../platform/inspect.js';
import { isThenable, noop } from '../../tools/values.js';
import { AsyncRun } from './async-run.js';

/** A run that takes its hooks in turn, and then all its listeners as one step. */
export class ParallelRun extends AsyncRun {
  readonly #results: unknown[] = [];
  /** Sparse: only the listeners that failed have an element. */
  readonly #failures: unknown[] = [];

  override async finish(): Promise<unknown[]> {
    await super.finish();
    return this.#results;
  }

  override next(): boolean {
    if (!this.#failures.length) return super.next();
    const errors = Object.values(this.#failures);
    const [first] = errors as (Error | undefined)[];
    const summary = `${errors.length} listener(s) of ${show(this.name)} failed`;
    throw new AggregateError(
      errors,
      `${summary}, the first with: ${first?.message ?? show(first)}`,
    );
  }

  protected override call(): unknown {
    if (!this.listener) return super.call();
    const pending = [this.#start(this.listener)];
    while (this.position + 1 < this.hooks.length + this.listeners.length) {
      super.next();
      pending.push(this.#start(this.listener));
    }
    return Promise.all(pending).then(noop);
  }

  #start(listener: Listener): unknown {
    const index = this.#results.push(undefined) - 1;
    const succeed = (result: unknown) => {
      if (!listener._entry?.observe) this.#results[index] = result;
    };
    const fail = (error: unknown) => {
      try {
        this.fail(error);
      } catch (unhandled) {
        this.#failures[index] = unhandled;
      }
    };
    try {
      const result = super.call();
      return isThenable(result) ? Promise.resolve(result).then(succeed, fail) : succeed(result);
    } catch (error) {
      return fail(error);
    }
  }
}
