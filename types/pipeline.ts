import type { AnyArgs } from './events.js';

/** One step of a pipeline. Returning `false` ends the run. */
export type Filter<Event, State> = (event: Event, state: State) => unknown;

/** Filters in order. As a function it is a listener that only observes. */
export interface Pipeline<Event, State> {
  (event: Event): void;
  /** Runs the filters with a fresh state, and returns it. An async filter is an error. */
  run(event: Event): State;
  /** Runs the filters with a fresh state, awaiting each, and resolves to it. */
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
  /** Subscribes a new stage to this one, and returns it. */
  to<Next>(fn: (...values: Values) => Next): Stage<Values, Next>;
  /** A new stage that passes values on, and publishes `handler`'s result for a rejection. */
  catch<Recovery>(
    handler: (error: unknown) => Recovery,
  ): Stage<Values, void, Values | Yielded<Recovery>>;
  /** Detaches this stage from its source, and ends its publishing. */
  close(): void;
}
