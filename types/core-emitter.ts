import type {
  AnyArgs,
  AnyEvents,
  ArgsOf,
  captureRejectionSymbol,
  NameOf,
  NameParameter,
  NoEvents,
  Observer,
  PipelineListener,
  Returned,
  Typed,
} from './events.js';
import type { ListenerSetting, ObserverOptions } from './options.js';

/** With no map it is `any`, which the `Function` of older @types/node fits too. */
type Listed<Own, Extra, Name> = unknown extends Own
  ? AnyEvents
  : (...args: ArgsOf<Own, Extra, Name>) => void;

/** Node's methods for listening. */
export interface CoreListenable<Own = AnyEvents, Extra = NoEvents> extends Typed<Own, Extra> {
  /** Adds a listener. With `observe`, its result is ignored. */
  on<Name extends NameOf<Own, Extra>>(
    eventName: NameParameter<Own, Name>,
    listener: Observer<ArgsOf<Own, Extra, Name>>,
    options: ObserverOptions<ArgsOf<Own, Extra, Name>>,
  ): this;
  /**
   * Adds a listener. It may return `false` to stop the event, or an array to replace its args.
   * @param options A priority (lower runs first, default 50), a predicate, or options.
   */
  on<Name extends NameOf<Own, Extra>, Result extends Returned<ArgsOf<Own, Extra, Name>> = void>(
    eventName: NameParameter<Own, Name>,
    listener: PipelineListener<ArgsOf<Own, Extra, Name>, Result>,
    options?: ListenerSetting<ArgsOf<Own, Extra, Name>>,
  ): this;

  /** Another name for `on`. With `observe`, its result is ignored. */
  addListener<Name extends NameOf<Own, Extra>>(
    eventName: NameParameter<Own, Name>,
    listener: Observer<ArgsOf<Own, Extra, Name>>,
    options: ObserverOptions<ArgsOf<Own, Extra, Name>>,
  ): this;
  /** Another name for `on`. */
  addListener<
    Name extends NameOf<Own, Extra>,
    Result extends Returned<ArgsOf<Own, Extra, Name>> = void,
  >(
    eventName: NameParameter<Own, Name>,
    listener: PipelineListener<ArgsOf<Own, Extra, Name>, Result>,
    options?: ListenerSetting<ArgsOf<Own, Extra, Name>>,
  ): this;

  /** Adds a listener that runs once. With `observe`, its result is ignored. */
  once<Name extends NameOf<Own, Extra>>(
    eventName: NameParameter<Own, Name>,
    listener: Observer<ArgsOf<Own, Extra, Name>>,
    options: ObserverOptions<ArgsOf<Own, Extra, Name>>,
  ): this;
  /** Adds a listener that is removed just before it first runs. A predicate picks the event. */
  once<Name extends NameOf<Own, Extra>, Result extends Returned<ArgsOf<Own, Extra, Name>> = void>(
    eventName: NameParameter<Own, Name>,
    listener: PipelineListener<ArgsOf<Own, Extra, Name>, Result>,
    options?: ListenerSetting<ArgsOf<Own, Extra, Name>>,
  ): this;

  /** Adds a listener ahead of the others of its priority. With `observe`, its result is ignored. */
  prependListener<Name extends NameOf<Own, Extra>>(
    eventName: NameParameter<Own, Name>,
    listener: Observer<ArgsOf<Own, Extra, Name>>,
    options: ObserverOptions<ArgsOf<Own, Extra, Name>>,
  ): this;
  /** Adds a listener ahead of the others of its priority. */
  prependListener<
    Name extends NameOf<Own, Extra>,
    Result extends Returned<ArgsOf<Own, Extra, Name>> = void,
  >(
    eventName: NameParameter<Own, Name>,
    listener: PipelineListener<ArgsOf<Own, Extra, Name>, Result>,
    options?: ListenerSetting<ArgsOf<Own, Extra, Name>>,
  ): this;

  /** Adds a `once` listener ahead of the others of its priority. With `observe`, its result is ignored. */
  prependOnceListener<Name extends NameOf<Own, Extra>>(
    eventName: NameParameter<Own, Name>,
    listener: Observer<ArgsOf<Own, Extra, Name>>,
    options: ObserverOptions<ArgsOf<Own, Extra, Name>>,
  ): this;
  /** Adds a `once` listener ahead of the others of its priority. */
  prependOnceListener<
    Name extends NameOf<Own, Extra>,
    Result extends Returned<ArgsOf<Own, Extra, Name>> = void,
  >(
    eventName: NameParameter<Own, Name>,
    listener: PipelineListener<ArgsOf<Own, Extra, Name>, Result>,
    options?: ListenerSetting<ArgsOf<Own, Extra, Name>>,
  ): this;

  /** Removes a listener, whatever its options. Of several, the last in running order goes. */
  removeListener<Name extends NameOf<Own, Extra>>(
    eventName: NameParameter<Own, Name>,
    listener: Observer<ArgsOf<Own, Extra, Name>>,
  ): this;
  /** Another name for `removeListener`. */
  off<Name extends NameOf<Own, Extra>>(
    eventName: NameParameter<Own, Name>,
    listener: Observer<ArgsOf<Own, Extra, Name>>,
  ): this;
  /** Removes one event's listeners or, with no argument, all listeners. */
  removeAllListeners(eventName?: NameOf<Own, Extra>): this;

  /** An event's listeners, in running order. */
  listeners<Name extends NameOf<Own, Extra>>(
    eventName: NameParameter<Own, Name>,
  ): Listed<Own, Extra, Name>[];
  /** As `listeners`, but with the wrappers that `once` and options make. */
  rawListeners<Name extends NameOf<Own, Extra>>(
    eventName: NameParameter<Own, Name>,
  ): Listed<Own, Extra, Name>[];
  /** How many listeners an event has, or how many times it has `listener`. */
  listenerCount<Name extends NameOf<Own, Extra>>(
    eventName: NameParameter<Own, Name>,
    listener?: Observer<ArgsOf<Own, Extra, Name>>,
  ): number;
  /** The events that have listeners. */
  eventNames(): (unknown extends Own
    ? string | symbol
    : NoInfer<keyof Own | keyof Extra> & (string | symbol))[];

  /** Sets how many listeners one event may have before a leak warning. 0 means no limit. */
  setMaxListeners(limit: number): this;
  /** How many listeners one event may have before a leak warning. */
  getMaxListeners(): number;
}

/** Node's methods, with priorities, listener options and the pipeline. */
export interface CoreEmitter<Own = AnyEvents, Extra = NoEvents> extends CoreListenable<Own, Extra> {
  /** Define this to get captured rejections in place of `'error'`. */
  [captureRejectionSymbol]?(error: Error, eventName: AnyEvents, ...args: AnyArgs): void;
  /** Runs an event's listeners as a pipeline. Returns whether it had any, stopped or not. */
  emit<Name extends NameOf<Own, Extra>>(
    eventName: NameParameter<Own, Name>,
    ...args: ArgsOf<Own, Extra, Name>
  ): boolean;
}
