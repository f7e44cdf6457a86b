import type {
  AsyncResourceEmitter,
  Emitter,
  EmitterConstructor,
  Tapped,
} from '../../types/emitter.js';
import type { AnyEvents, EventTypes, NoEvents, SourceParameter } from '../../types/events.js';
import type { Tap } from '../../types/features.js';
import type { EmitterState, Members, Name } from '../../types/internal.js';
import { defineEmitter } from '../core/define.js';
import { EventEmitter as CoreEmitter } from '../core/emitter.js';
import { readOneName } from '../subscriptions/selection.js';
import { all } from './all.js';
import { emitAsync, emitResult } from './emit-result.js';
import { entries } from './entries.js';
import { intercept } from './intercept.js';
import { derive } from './pipe/derive.js';
import { subscribe } from './subscribe.js';
import { startWait } from './wait/start-wait.js';
import { waitFor, waitForAny } from './wait/wait-for.js';

/**
 * Returns a new emitter that any other feeds. `configure` runs at once, and sets up what passes.
 * @example
 * const orders = pipe(shop, (tap) => tap.pass('order'));
 */
export function pipe<
  Next extends EventTypes<Next> = AnyEvents,
  Own = AnyEvents,
  Extra = NoEvents,
  Call = never,
>(
  emitter: SourceParameter<Own, Extra, Call>,
  configure: (tap: Tap<Own, Extra, Next>) => void,
): Tapped<Next> {
  return derive(emitter as EmitterState, configure, EventEmitter) as unknown as Tapped<Next>;
}

const extras = {
  emitResult,
  emitAsync,
  all,
  waitFor(this: EmitterState, name: Name, options?: unknown): Promise<unknown[]> {
    return startWait({
      emitter: this,
      select: () => readOneName(name),
      options,
      caller: extras.waitFor,
      callerName: 'waitFor',
    });
  },
  pipe(this: EmitterState, configure: () => void): unknown {
    return pipe(this, configure);
  },
} satisfies Members<Emitter, keyof CoreEmitter>;

// `require` returns the constructor, so it carries the entry point's functions.
const functions = { entries, intercept, pipe, subscribe, waitFor, waitForAny };

/**
 * Node's EventEmitter, with priorities, the pipeline, `all`, `waitFor` and `pipe`.
 * @example
 * class Shop extends EventEmitter<{ order: [id: number] }> {}
 * new Shop().on('order', (id) => console.log(id)).emit('order', 7);
 */
export const EventEmitter = Object.assign(
  defineEmitter(CoreEmitter.prototype, extras) as EmitterConstructor,
  functions,
);
export type EventEmitter<Own = AnyEvents, Extra = NoEvents> = Emitter<Own, Extra>;

/**
 * An emitter whose listeners run in the async context where it was made. Node only.
 * @example
 * const jobs = new EventEmitterAsyncResource({ name: 'Jobs' });
 */
export const EventEmitterAsyncResource = /* @__PURE__ */ Reflect.get(
  EventEmitter,
  'EventEmitterAsyncResource',
);
export type EventEmitterAsyncResource<Own = AnyEvents, Extra = NoEvents> = AsyncResourceEmitter<
  Own,
  Extra
>;
