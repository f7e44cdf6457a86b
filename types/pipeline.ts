import type { AnyArgs } from './events.js';

/** One step of a pipeline. Returning `false` ends the run. */
export type Filter<Event, State> = (event: Event, state: State) => unknown;

/** Filters in order. As a function it is a listener that only observes. */
export interface Pipeline<Event, State> {
  (event: Event): void;
  /**
   * Runs the filters with a fresh state, and returns it. An async filter is an error.
   * @example
   * const state = chain.run({ body: '{}' });
   */
  run(event: Event): State;
  /**
   * Runs the filters with a fresh state, awaiting each, and resolves to it.
   * @example
   * const state = await chain.runAsync({ body: '{}' });
   */
  runAsync(event: Event): Promise<State>;
}

/** What a stage publishes, given what its function returns. */
export type Yielded<Result> = unknown extends Result
  ? [value: Result]
  : Result extends {
        readonly '~yields'?: infer Values extends readonly unknown[];
        close(): void;
        to: unknown;
      }
    ? Values
    : Result extends PromiseLike<infer Value>
      ? Yielded<Value>
      : [value: Result];

/** A function that publishes its result to the stages that follow it. */
export interface Stage<
  Args extends readonly unknown[] = AnyArgs,
  Result = unknown,
  Values extends readonly unknown[] = Yielded<Result>,
> {
  (...args: Args): Result;
  /** Carries the published types for the type checker. It does not exist at run time. */
  readonly '~yields'?: Values;
  /**
   * Adds a stage that gets what this one publishes, and returns the new stage.
   * @example
   * start.to((text) => text.trim()).to(console.log);
   */
  to<Next>(fn: (...values: Values) => Next): Stage<Values, Next>;
  /**
   * Adds a stage that passes values on. For a rejection, it publishes what `handler` returns.
   * @example
   * start.catch(() => 'unknown').to(console.log);
   */
  catch<Recovery>(
    handler: (error: unknown) => Recovery,
  ): Stage<Values, void, Values | Yielded<Recovery>>;
  /**
   * Detaches this stage from its source, and ends its publishing.
   * @example
   * start.close();
   */
  close(): void;
}
