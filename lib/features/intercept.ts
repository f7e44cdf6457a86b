import type { AnyEvents, EmitterLike, NoEvents, Unsubscribe } from '../../types/events.js';
import type { Interceptor, LabelledInterceptor } from '../../types/features.js';
import type { Listener } from '../../types/internal.js';
import { noteOrigin } from '../core/dispatch/debug.js';
import { resultOf } from '../core/dispatch/outcome.js';
import { toEntry } from '../core/listeners/entry.js';
import { readLabel } from '../core/listeners/options.js';
import { warnOfUnusedKeys } from '../core/listeners/unknown-options.js';
import { assertObject, assertOurs } from '../subscriptions/arguments.js';
import { addHook } from '../subscriptions/hooks.js';
import { assertOption } from '../tools/errors.js';
import { ANY } from '../tools/names.js';

/**
 * Runs code around every event but the meta events. The `before`s run in the order added, ahead of
 * the checks and listeners. The `after`s run in reverse.
 * `before(name, ...args)` may return `false` to stop the event, or an array to replace its args.
 * `after(name, result)` gets what `emitResult` would return. `label` names the interceptor.
 * @example
 * intercept(shop, { after: (name, { stopped }) => console.log(name, stopped) });
 */
export function intercept<Own = AnyEvents, Extra = NoEvents>(
  emitter: EmitterLike<Own, Extra>,
  interceptor: NoInfer<Interceptor<Own, Extra> | LabelledInterceptor<Own, Extra>>,
): Unsubscribe {
  assertOurs(emitter);
  assertObject(interceptor, 'options');
  warnOfUnusedKeys(interceptor);
  const { before, after } = interceptor as { before?: Listener; after?: Listener };
  assertOption(before, 'function', 'before');
  assertOption(after, 'function', 'after');

  const label = readLabel(interceptor as object);
  const toStep = (own?: Listener) => own && toEntry(own.bind(interceptor), {}, { label }, own);
  const last = toStep(after);
  if (last) last._entry!.hear = (emit) => last(emit.name, resultOf(emit));
  if (before) noteOrigin(emitter, ANY, before, intercept);
  return addHook(emitter, { kind: 'interceptor', before: toStep(before), after: last });
}
