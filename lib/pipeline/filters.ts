import type { AnyEvents } from '../../types/events.js';
import type { Filter, Pipeline } from '../../types/pipeline.js';
import { effectOf } from '../core/dispatch/results.js';
import { assertType, codedError } from '../tools/errors.js';
import { isThenable, setOwn } from '../tools/values.js';

/** A nested pipeline's filters join the outer one's, so they share its state and its `false`. */
const filtersOf = new WeakMap<object, unknown[]>();

function asyncFilterError(filter: { name: string }, index: number): Error {
  const label = filter.name ? `"${filter.name}"` : `number ${index + 1}`;
  const message = `The filter ${label} returned a promise, which only runAsync() awaits`;
  return codedError(TypeError, 'ERR_INVALID_RETURN_VALUE', message);
}

/** Ordered filters `(event, state)` that share one fresh `state` per run. `false` ends the run. */
export function pipeline<Event = AnyEvents, State extends object = Record<string, AnyEvents>>(
  ...given: Filter<Event, State>[]
): Pipeline<Event, State> {
  given.forEach((filter, index) => assertType(filter, 'function', `filters[${index}]`));
  const filters = given.flatMap((filter) => filtersOf.get(filter) ?? filter) as typeof given;

  function passes(event: Event, state: State): boolean {
    for (const [index, filter] of filters.entries()) {
      const result = filter(event, state);
      if (isThenable(result)) throw asyncFilterError(filter, index);
      if (effectOf(result) === false) return false;
    }
    return true;
  }

  async function passesAsync(event: Event, state: State): Promise<boolean> {
    for (const filter of filters) {
      if (effectOf(await filter(event, state)) === false) return false;
    }
    return true;
  }

  function run(event: Event): State {
    const state = {} as State;
    passes(event, state);
    return state;
  }

  async function runAsync(event: Event): Promise<State> {
    const state = {} as State;
    await passesAsync(event, state);
    return state;
  }

  function listener(event: Event): undefined {
    run(event);
  }

  /** As a guard, each form stops the event if a filter ends the run. */
  function giveVerdict(form: object, judge: (event: Event, state: State) => unknown): void {
    const verdict = (event: Event) => judge(event, {} as State);
    setOwn(form, '_verdict', Object.assign(verdict, { listener: form }), false);
  }
  giveVerdict(listener, passes);
  giveVerdict(run, passes);
  giveVerdict(runAsync, passesAsync);
  filtersOf.set(listener, filters);
  return Object.assign(listener, { run, runAsync });
}
