import type { AnyEvents, EventIterator, EventSource, NoEvents } from '../../types/events.js';
import type { IterationOptions } from '../../types/features.js';
import type { AnyEmitter } from '../../types/internal.js';
import type { UnionListener } from '../../types/listeners.js';
import type { OrMatcher } from '../../types/matching.js';
import type { Checked, SelectedArgs, SelectedRecord, Selector } from '../../types/patterns.js';
import { kAsyncDispose } from '../platform/dispose.js';
import { readSelection, readSomeEvents } from '../subscriptions/selection.js';
import { assertCount } from '../tools/errors.js';
import { asyncIterator } from '../tools/push-iterator.js';
import { backpressureFor } from './wait/backpressure.js';
import { Iteration } from './wait/iteration.js';
import { readWaitOptions } from './wait/options.js';

/**
 * An async iterator of `{ event, args }`, on any emitter or `EventTarget`. It subscribes at the
 * call.
 * @example
 * for await (const { args } of iterate(shop, 'order', { until: 'closed' })) ship(args[0]);
 */
export function iterate<
  Own = AnyEvents,
  Extra = NoEvents,
  const Items extends Selector = Selector,
  Call = never,
>(
  emitter: EventSource<Own, Extra>,
  eventNames: Checked<Own, Extra, Items>,
  options?:
    | UnionListener<SelectedArgs<Own, Extra, Items>>
    | IterationOptions<SelectedArgs<Own, Extra, Items>>
    | OrMatcher<IterationOptions, Call>,
): EventIterator<SelectedRecord<Own, Extra, Items>>;
export function iterate(emitter: unknown, eventNames: unknown, options?: unknown): unknown {
  const wanted = readSomeEvents(eventNames);
  const settings = readWaitOptions(options, 'iterate', ['limit', 'until', 'highWaterMark']);
  const { until, limit = Infinity, highWaterMark = Infinity } = (options ?? {}) as IterationOptions;
  const ends = readSelection(until ?? [], 'options.until');
  assertCount(limit, 0, 'options.limit');
  const source = emitter as AnyEmitter;
  const backpressure = backpressureFor(source, highWaterMark);
  const iteration = new Iteration(source, wanted, settings, ends, limit, backpressure);
  iteration.open(iterate);

  async function close() {
    iteration.close();
    return { value: undefined, done: true };
  }
  async function fail(error: unknown) {
    await close();
    throw error;
  }
  return asyncIterator({
    next: () => iteration.read(),
    return: close,
    throw: fail,
    [kAsyncDispose]: close,
  });
}
