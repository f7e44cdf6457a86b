import type { AnyEvents, ArgsOf, EventSource, NameOf, NoEvents } from '../../types/events.js';
import type { Source } from '../../types/internal.js';
import type { Stage } from '../../types/pipeline.js';
import { readNames } from '../features/arguments.js';
import { assertType } from '../platform/errors.js';
import { listen } from '../platform/listen.js';
import { Junction, junctions, type Message } from './junction.js';

type Step = (...args: unknown[]) => unknown;

/** The public face of a junction. Without `fn`, calling it publishes its arguments. */
function createStage(junction: Junction, fn?: Step): unknown {
  const call = (...values: unknown[]) =>
    fn ? junction.run(() => fn(...values), false) : junction.publish({ values, unattended: false });
  const extend = (receive: (next: Junction, message: Message) => void) =>
    new Junction((next) => junction.follow((message) => receive(next, message)), junction);

  junctions.set(call, junction);
  return Object.assign(call, {
    to(step: Step) {
      assertType(step, 'function', 'fn');
      const follower = extend((next, message) => {
        if ('error' in message) next.publish(message);
        else next.run(() => step(...message.values), message.unattended);
      });
      return createStage(follower, step);
    },
    catch(handler: Step) {
      assertType(handler, 'function', 'handler');
      const follower = extend((next, message) => {
        if (!('error' in message)) return next.publish(message);
        message.handled = true;
        next.run(() => handler(message.error), true);
      });
      return createStage(follower);
    },
    close: () => junction.close(),
  });
}

/** A function that runs `fn` and publishes the result, or what a returned stage or promise yields. */
export function stage<Args extends unknown[], Result>(
  fn: (...args: Args) => Result,
): Stage<Args, Result>;
export function stage(fn: Step): unknown {
  assertType(fn, 'function', 'fn');
  return createStage(new Junction(), fn);
}

/** A stage that publishes the args of an event, on any emitter or `EventTarget`. */
export function from<
  Own = AnyEvents,
  Extra = NoEvents,
  Name extends NameOf<Own, Extra> = NameOf<Own, Extra>,
>(
  emitter: EventSource<Own, Extra>,
  eventName: Name,
): Stage<ArgsOf<Own, Extra, Name>, void, ArgsOf<Own, Extra, Name>>;
export function from(emitter: unknown, eventName: unknown): unknown {
  const [name] = readNames([eventName]);
  const feed = (junction: Junction) =>
    listen(emitter as Source, name, (...values) => junction.publish({ values, unattended: false }));
  return createStage(new Junction(feed));
}
