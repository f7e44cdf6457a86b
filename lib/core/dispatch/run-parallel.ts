import type * as internal from '../../../types/internal.js';
import type { Listener } from '../../../types/internal.js';
import { show } from '../../platform/inspect.js';
import { isThenable } from '../../tools/values.js';
import type { Run } from './run.js';

/** Opens a run, takes its hooks in turn, and starts its listeners all at once. */
export async function runParallel(open: () => internal.Run): Promise<unknown[]> {
  const run = open() as Run;
  run.awaitedBy = runParallel;
  const outcomes = new Outcomes(run);
  let more = run.next();
  while (more) {
    if (run.listener) {
      do outcomes.start(run.listener);
      while ((more = run.next()) && run.listener);
      await outcomes.settled();
      continue;
    }
    try {
      const result = run.call();
      run.applyResult(isThenable(result) ? await result : result);
    } catch (error) {
      run.fail(error);
    }
    more = run.next();
  }
  return outcomes.results;
}

/** The results and failures of listeners that run side by side, each in its listener's place. */
class Outcomes {
  readonly results: unknown[] = [];
  readonly #run: Run;
  readonly #pending: Promise<void>[] = [];
  /** Sparse: only the listeners that failed have an element. */
  readonly #failures: unknown[] = [];

  constructor(run: Run) {
    this.#run = run;
  }

  start(listener: Listener): void {
    const index = this.results.push(undefined) - 1;
    const succeed = (result: unknown) => {
      if (!listener._entry?.observe) this.results[index] = result;
    };
    const fail = (error: unknown) => this.#fail(listener, index, error);
    try {
      const result = this.#run.call();
      if (isThenable(result)) this.#pending.push(Promise.resolve(result).then(succeed, fail));
      else succeed(result);
    } catch (error) {
      fail(error);
    }
  }

  async settled(): Promise<void> {
    // None of these rejects, and they are all under way.
    for (const pending of this.#pending) await pending;
    if (!this.#failures.length) return;
    const errors = Object.values(this.#failures);
    const [first] = errors as (Error | undefined)[];
    const summary = `${errors.length} listener(s) of ${show(this.#run.name)} failed`;
    throw new AggregateError(
      errors,
      `${summary}, the first with: ${first?.message ?? show(first)}`,
    );
  }

  #fail(listener: Listener, index: number, error: unknown): void {
    try {
      this.#run.fail(error, listener);
    } catch (unhandled) {
      this.#failures[index] = unhandled;
    }
  }
}
