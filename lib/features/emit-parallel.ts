import type { AnyEvents, ArgsOf, EmitterLike, NameOf, NoEvents } from '../../types/events.js';
import type { Name } from '../../types/internal.js';
import { runParallel } from '../core/dispatch/parallel-run.js';
import { assertOurs } from '../subscriptions/arguments.js';
import { promiseTry } from '../tools/values.js';

/**
 * Starts every listener at once, and resolves to their results when all have settled. Without
 * `onError`, failures reject it as one `AggregateError`.
 * @example
 * const results = await emitParallel(shop, 'order', 7);
 */
export function emitParallel<
  Own = AnyEvents,
  Extra = NoEvents,
  Name extends NameOf<Own, Extra> = NameOf<Own, Extra>,
>(
  emitter: EmitterLike<Own, Extra>,
  eventName: Name,
  ...args: ArgsOf<Own, Extra, Name>
): Promise<unknown[]>;
export function emitParallel(
  emitter: unknown,
  eventName: unknown,
  ...args: unknown[]
): Promise<unknown[]> {
  return promiseTry(() => {
    assertOurs(emitter);
    return runParallel(emitter, eventName as Name, args);
  });
}
