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

/** Says what to call in the place of `listener` where that is a guard. */
function setVerdict(listener: object, verdict: object): void {
  setOwn(listener, '_verdict', Object.assign(verdict, { listener }), false);
}

/**
 * Makes a chain of filters `(event, state)`, which share one new `state` for each run. A filter
 * that returns `false` ends the run.
 * @example
 * const chain = pipeline(
 *   (reply, state) => (state.json = JSON.parse(reply.body)),
 *   (reply, { json }) => console.log(json.id),
 * );
 */
export function pipeline<Event = AnyEvents, State extends object = Record<string, AnyEvents>>(
  ...given: Filter<Event, State>[]
): Pipeline<Event, State> {
  given.forEach((filter, index) => assertType(filter, 'function', `filters[${index}]`));
  const filters = given.flatMap((filter) => filtersOf.get(filter) ?? filter) as typeof given;

  /** With `isGuard`, a run that a filter ends gives `false` in place of the state. */
  function runWith(isGuard: boolean, event: Event): State | false {
    const state = {} as State;
    for (const [index, filter] of filters.entries()) {
      const result = filter(event, state);
      if (isThenable(result)) throw asyncFilterError(filter, index);
      if (effectOf(result) === false) return !isGuard && state;
    }
    return state;
  }

  async function runAsyncWith(isGuard: boolean, event: Event): Promise<State | false> {
    const state = {} as State;
    for (const filter of filters) {
      if (effectOf(await filter(event, state)) === false) return !isGuard && state;
    }
    return state;
  }

  const run = (event: Event) => runWith(false, event) as State;
  const runAsync = (event: Event) => runAsyncWith(false, event) as Promise<State>;
  function listener(event: Event): undefined {
    run(event);
  }

  setVerdict(listener, (event: Event) => runWith(true, event) && undefined);
  setVerdict(run, (event: Event) => runWith(true, event));
  setVerdict(runAsync, (event: Event) => runAsyncWith(true, event));
  filtersOf.set(listener, filters);
  return Object.assign(listener, { run, runAsync });
}
