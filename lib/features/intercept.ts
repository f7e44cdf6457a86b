import type { AnyEvents, EmitterLike, NoEvents, Unsubscribe } from '../../types/events.js';
import type { Interceptor } from '../../types/features.js';
import type { Listener } from '../../types/internal.js';
import { assertOption } from '../platform/errors.js';
import { assertObject, assertOurs } from './arguments.js';
import { addHook, INTERCEPTOR, namedStep } from './hooks.js';
import { resultOf } from './result.js';

/**
 * Wraps every event of an emitpipe emitter but the meta events. The `before`s run in the order
 * added, ahead of `all` and the listeners; the `after`s run in reverse.
 */
export function intercept<Own = AnyEvents, Extra = NoEvents>(
  emitter: EmitterLike<Own, Extra>,
  interceptor: NoInfer<Interceptor<Own, Extra>>,
): Unsubscribe {
  assertOurs(emitter);
  assertObject(interceptor, 'options');
  const { before, after } = interceptor as { before?: Listener; after?: Listener };
  assertOption(before, 'function', 'before');
  assertOption(after, 'function', 'after');

  return addHook(emitter, INTERCEPTOR, (run) => {
    // An `after` pairs with its `before`: it misses an event that was dropped ahead of that.
    let entered = !before;
    const enter: Listener = (...args) => {
      entered = true;
      return before!.apply(interceptor, args);
    };
    if (before) run.steps.unshift(namedStep(run, enter, true));
    run.finishers.push(() => entered && after?.call(interceptor, run.name, resultOf(run)));
  });
}
