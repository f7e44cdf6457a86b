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
   * Adds a listener. It may return `false` to stop the event, or an array to replace its args.
   * @param options A priority (lower runs first, default 50), a predicate, or options.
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
  /** Another name for `on`. */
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
  /** Adds a listener that is removed just before it first runs. A predicate picks the event. */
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
  /** Adds a listener ahead of the others of its priority. */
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
  /** Adds a `once` listener ahead of the others of its priority. */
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

  /** Removes a listener, whatever its options. Of several, the last in running order goes. */
  removeListener<const Name extends AnyName>(
    eventName: NameParameter<Own, Extra, Name>,
    listener: KnownListener<Own, Extra, Name>,
  ): this;
  /** Another name for `removeListener`. */
  off<const Name extends AnyName>(
    eventName: NameParameter<Own, Extra, Name>,
    listener: KnownListener<Own, Extra, Name>,
  ): this;
  /** Removes one event's listeners or, with no argument, all listeners. */
  removeAllListeners<const Name extends AnyName>(eventName?: NameParameter<Own, Extra, Name>): this;

  /** An event's listeners, in running order. */
  listeners<const Name extends AnyName>(
    eventName: NameParameter<Own, Extra, Name>,
  ): Listed<Own, Extra, Name>[];
  /** As `listeners`, but with the wrappers that `once` and options make. */
  rawListeners<const Name extends AnyName>(
    eventName: NameParameter<Own, Extra, Name>,
  ): Listed<Own, Extra, Name>[];
  /** How many listeners an event has, or how many times it has `listener`. */
  listenerCount<const Name extends AnyName>(
    eventName: NameParameter<Own, Extra, Name>,
    listener?: KnownListener<Own, Extra, Name>,
  ): number;
  // The type parameter lets an emitter with more events pass for one with fewer.
  /** The events that have listeners. */
  eventNames<More = never>(): ((DeclaredName<Own, Extra> & (string | symbol)) | NoInfer<More>)[];

  /** Sets how many listeners one event may have before a leak warning. 0 means no limit. */
  setMaxListeners(limit: number): this;
  /** How many listeners one event may have before a leak warning. */
  getMaxListeners(): number;
}

/** Node's methods, with priorities, listener options and the pipeline. */
export interface CoreEmitter<Own = AnyEvents, Extra = NoEvents> extends CoreListenable<Own, Extra> {
  /** Define this to get captured rejections in place of `'error'`. */
  [__emitpipe.captureRejectionSymbol]?(error: Error, eventName: AnyEvents, ...args: AnyArgs): void;
  /** Runs an event's listeners as a pipeline. Returns whether it had any, stopped or not. */
  emit<const Name extends AnyName>(
    eventName: NameParameter<Own, Extra, Name>,
    ...args: ArgsParameter<Own, Extra, Name>
  ): boolean;
}
