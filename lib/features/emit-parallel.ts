import type { AnyEvents, ArgsOf, EmitterLike, NameOf, NoEvents } from '../../types/events.js';
import { runParallel } from '../core/dispatch/run-parallel.js';
import { openRun } from '../core/dispatch/run.js';
import { assertOurs } from '../subscriptions/arguments.js';

/**
 * Starts every listener at once, and resolves to their results when all have settled. Without
 * `onError`, failures reject it as one `AggregateError`.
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
  const start = () =>
    runParallel(() => {
      assertOurs(emitter);
      return openRun(emitter, eventName as PropertyKey, args);
    });
  const { asyncResource } = Object(emitter);
  return asyncResource && asyncResource.eventEmitter === emitter
    ? asyncResource.runInAsyncScope(start)
    : start();
}
