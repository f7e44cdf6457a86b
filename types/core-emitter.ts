import type { AnyArgs, AnyEvents, ArgsOf, DeclaredName, MapOf, NoEvents, Typed } from './events.js';
import type { Returned } from './listeners.js';
import type { PredicateOrOptions } from './options.js';
import type {
  AnyName,
  ArgsParameter,
  KnownListener,
  NameParameter,
  PipelineListener,
  Unchecked,
} from './parameters.js';

/** With no map it is `any`, which the `Function` of older @types/node fits too. */
export type Listed<Own, Extra, Name> =
  unknown extends MapOf<Own>
    ? AnyEvents
    : ((...args: ArgsOf<Own, Extra, Name>) => void) & Unchecked<Name>;

/** Node's methods for listening. */
export interface CoreListenable<Own = AnyEvents, Extra = NoEvents> extends Typed<Own, Extra> {
  /**
   * Adds a listener. It may return `false` to stop the event, or an array to replace the args of
   * the listeners after it.
   * @param options A priority (lower runs first; 50 by default), a predicate, or options.
   * @example
   * shop.on('order', (id) => console.log(id));
   * shop.on('order', (id) => id > 0, 10); // runs first, and may stop the event
   */
  on<
    const Name extends AnyName,
    Result extends Returned = void,
    Mark = never,
    Observe extends boolean = boolean,
    Context = AnyEvents,
  >(
    eventName: NameParameter<Own, Extra, Name>,
    listener: PipelineListener<Own, Extra, Name, Result, Mark, Observe, Context>,
    options?: number | PredicateOrOptions<ArgsOf<Own, Extra, Name>, Observe, Context, Mark>,
  ): this;
  /**
   * Another name for `on`.
   * @param options A priority (lower runs first; 50 by default), a predicate, or options.
   * @example
   * shop.addListener('order', ship);
   */
  addListener<
    const Name extends AnyName,
    Result extends Returned = void,
    Mark = never,
    Observe extends boolean = boolean,
    Context = AnyEvents,
  >(
    eventName: NameParameter<Own, Extra, Name>,
    listener: PipelineListener<Own, Extra, Name, Result, Mark, Observe, Context>,
    options?: number | PredicateOrOptions<ArgsOf<Own, Extra, Name>, Observe, Context, Mark>,
  ): this;
  /**
   * Adds a listener for the next event only. With a predicate, it waits for an event that passes.
   * @param options A priority (lower runs first; 50 by default), a predicate, or options.
   * @example
   * shop.once('order', ship, (id) => id === 7);
   */
  once<
    const Name extends AnyName,
    Result extends Returned = void,
    Mark = never,
    Observe extends boolean = boolean,
    Context = AnyEvents,
  >(
    eventName: NameParameter<Own, Extra, Name>,
    listener: PipelineListener<Own, Extra, Name, Result, Mark, Observe, Context>,
    options?: number | PredicateOrOptions<ArgsOf<Own, Extra, Name>, Observe, Context, Mark>,
  ): this;
  /**
   * Adds a listener ahead of the others of its priority.
   * @param options A priority (lower runs first; 50 by default), a predicate, or options.
   * @example
   * shop.prependListener('order', ship);
   */
  prependListener<
    const Name extends AnyName,
    Result extends Returned = void,
    Mark = never,
    Observe extends boolean = boolean,
    Context = AnyEvents,
  >(
    eventName: NameParameter<Own, Extra, Name>,
    listener: PipelineListener<Own, Extra, Name, Result, Mark, Observe, Context>,
    options?: number | PredicateOrOptions<ArgsOf<Own, Extra, Name>, Observe, Context, Mark>,
  ): this;
  /**
   * Adds a `once` listener ahead of the others of its priority.
   * @param options A priority (lower runs first; 50 by default), a predicate, or options.
   * @example
   * shop.prependOnceListener('order', ship);
   */
  prependOnceListener<
    const Name extends AnyName,
    Result extends Returned = void,
    Mark = never,
    Observe extends boolean = boolean,
    Context = AnyEvents,
  >(
    eventName: NameParameter<Own, Extra, Name>,
    listener: PipelineListener<Own, Extra, Name, Result, Mark, Observe, Context>,
    options?: number | PredicateOrOptions<ArgsOf<Own, Extra, Name>, Observe, Context, Mark>,
  ): this;

  /**
   * Removes a listener, whatever its options. If it was added twice, the one that runs last goes.
   * @example
   * shop.removeListener('order', ship);
   */
  removeListener<const Name extends AnyName>(
    eventName: NameParameter<Own, Extra, Name>,
    listener: KnownListener<Own, Extra, Name>,
  ): this;
  /**
   * Another name for `removeListener`.
   * @example
   * shop.off('order', ship);
   */
  off<const Name extends AnyName>(
    eventName: NameParameter<Own, Extra, Name>,
    listener: KnownListener<Own, Extra, Name>,
  ): this;
  /**
   * Removes one event's listeners or, with no argument, all listeners. Checks and interceptors
   * stay.
   * @example
   * shop.removeAllListeners('order');
   */
  removeAllListeners<const Name extends AnyName>(eventName?: NameParameter<Own, Extra, Name>): this;

  /**
   * An event's listeners, in running order.
   * @example
   * const [first] = shop.listeners('order');
   */
  listeners<const Name extends AnyName>(
    eventName: NameParameter<Own, Extra, Name>,
  ): Listed<Own, Extra, Name>[];
  /**
   * As `listeners`, but with the wrappers that `once` and options make.
   * @example
   * const [wrapper] = shop.once('order', ship).rawListeners('order');
   */
  rawListeners<const Name extends AnyName>(
    eventName: NameParameter<Own, Extra, Name>,
  ): Listed<Own, Extra, Name>[];
  /**
   * How many listeners an event has, or how many times it has `listener`.
   * @example
   * if (shop.listenerCount('order') === 0) console.log('nobody ships');
   */
  listenerCount<const Name extends AnyName>(
    eventName: NameParameter<Own, Extra, Name>,
    listener?: KnownListener<Own, Extra, Name>,
  ): number;
  // The type parameter lets an emitter with more events pass for one with fewer.
  /**
   * The events that have listeners.
   * @example
   * shop.on('order', ship).eventNames(); // ['order']
   */
  eventNames<More = never>(): ((DeclaredName<Own, Extra> & (string | symbol)) | NoInfer<More>)[];

  /**
   * Sets how many listeners one event may have before a leak warning; 10 by default. 0 means no
   * limit.
   * @example
   * shop.setMaxListeners(50);
   */
  setMaxListeners(limit: number): this;
  /**
   * How many listeners one event may have before a leak warning.
   * @example
   * shop.setMaxListeners(shop.getMaxListeners() + 1);
   */
  getMaxListeners(): number;
}

/** Node's methods, with priorities, listener options and the pipeline. */
export interface CoreEmitter<Own = AnyEvents, Extra = NoEvents> extends CoreListenable<Own, Extra> {
  /** Define this to get captured rejections in place of `'error'`. */
  [__emitpipe.captureRejectionSymbol]?(error: Error, eventName: AnyEvents, ...args: AnyArgs): void;
  /**
   * Runs an event's listeners by priority, and awaits none. Returns whether it had any, even if one
   * of them stopped it.
   * @example
   * shop.emit('order', 7);
   */
  emit<const Name extends AnyName>(
    eventName: NameParameter<Own, Extra, Name>,
    ...args: ArgsParameter<Own, Extra, Name>
  ): boolean;
}
