import type { AnyEvents, EmitterLike, NoEvents, Unsubscribe } from '../../types/events.js';
import type { Interceptor } from '../../types/features.js';
import type { Listener } from '../../types/internal.js';
import { warnOfUnknownOptions } from '../core/listeners/unknown-options.js';
import { assertObject, assertOurs } from '../subscriptions/arguments.js';
import { addHook } from '../subscriptions/hooks.js';
import { assertOption } from '../tools/errors.js';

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
  // An interceptor is the `this` of its two functions, and may hold their state.
  const isEmpty = !interceptor.before && !interceptor.after;
  warnOfUnknownOptions('intercept', interceptor, ['before', 'after'], !isEmpty);
  const { before, after } = interceptor as { before?: Listener; after?: Listener };
  assertOption(before, 'function', 'before');
  assertOption(after, 'function', 'after');

  return addHook(emitter, {
    kind: 'interceptor',
    before: before && Object.assign(before.bind(interceptor), { listener: before }),
    after: after?.bind(interceptor),
  });
}
