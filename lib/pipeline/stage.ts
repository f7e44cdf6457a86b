import type { AnyEvents, ArgsOf, EventSource, NameOf, NoEvents } from '../../types/events.js';
import type { AnyEmitter } from '../../types/internal.js';
import type { Stage } from '../../types/pipeline.js';
import { listen } from '../subscriptions/listen.js';
import { readOneName } from '../subscriptions/selection.js';
import { assertType } from '../tools/errors.js';
import { type Publication, Publisher, publishers } from './publisher.js';

type StageFunction = (...args: unknown[]) => unknown;

/** The public face of a publisher. Without `fn`, calling it publishes its arguments. */
function createStage(publisher: Publisher, fn?: StageFunction): unknown {
  const call = (...values: unknown[]) =>
    fn
      ? publisher.run(() => fn(...values), 'caller')
      : publisher.publish({ values, throwsTo: 'caller' });
  const extend = (receive: (next: Publisher, publication: Publication) => void) =>
    new Publisher(
      (next) => publisher.addConsumer((publication) => receive(next, publication)),
      publisher,
    );

  publishers.set(call, publisher);
  return Object.assign(call, {
    to(step: StageFunction) {
      assertType(step, 'function', 'fn');
      const downstream = extend((next, publication) => {
        if ('error' in publication) next.publish(publication);
        else next.run(() => step(...publication.values), publication.throwsTo);
      });
      return createStage(downstream, step);
    },
    catch(handler: StageFunction) {
      assertType(handler, 'function', 'handler');
      const downstream = extend((next, publication) => {
        if (!('error' in publication)) return next.publish(publication);
        publication.handled = true;
        next.run(() => handler(publication.error), 'nobody');
      });
      downstream.markAsCatch();
      return createStage(downstream);
    },
    close: () => publisher.close(),
  });
}

/**
 * Makes a function that runs `fn`, and publishes the result to the stages that follow it.
 * @example
 * const greet = stage((name: string) => `Hello, ${name}`);
 * greet.to(console.log);
 * greet('world');
 */
export function stage<Args extends unknown[], Result>(
  fn: (...args: Args) => Result,
): Stage<Args, Result>;
export function stage(fn: StageFunction): unknown {
  assertType(fn, 'function', 'fn');
  return createStage(new Publisher(), fn);
}

/**
 * A stage that publishes the args of an event, on any emitter or `EventTarget`.
 * @example
 * from(shop, 'paid').to(({ cents }) => cents / 100).to(console.log);
 */
export function from<
  Own = AnyEvents,
  Extra = NoEvents,
  Name extends NameOf<Own, Extra> = NameOf<Own, Extra>,
>(
  emitter: EventSource<Own, Extra>,
  eventName: Name,
): Stage<ArgsOf<Own, Extra, Name>, void, ArgsOf<Own, Extra, Name>>;
export function from(emitter: unknown, eventName: unknown): unknown {
  const events = readOneName(eventName);
  const feed = (publisher: Publisher) =>
    listen(emitter as AnyEmitter, events, {
      hear: (_, values) => publisher.publish({ values, throwsTo: 'caller' }),
    });
  return createStage(new Publisher(feed));
}
