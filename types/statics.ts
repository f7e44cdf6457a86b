import type { CoreEmitter } from './core-emitter.js';
import type {
  AnyArgs,
  AnyEvents,
  AnyListener,
  ArgsOf,
  CaptureRejectionSymbol,
  Disposer,
  EmitterLike,
  ErrorMonitor,
  EventIterator,
  EventSource,
  EventTypes,
  NameOf,
  NoEvents,
  Typed,
} from './events.js';
import type { Abortable, EventEmitterOptions, Signal } from './options.js';
import type { AnyName } from './parameters.js';

/** The options of the static `on`. */
export interface IterateOptions extends Abortable {
  /**
   * Events that end the iteration.
   * @default none
   */
  close?: readonly string[] | undefined;
  /**
   * Pauses the emitter when more events than this are unread.
   * @default no limit
   */
  highWaterMark?: number | undefined;
  /**
   * Resumes the emitter when fewer events than this are unread.
   * @default 1
   */
  lowWaterMark?: number | undefined;
}

/** The options of `EventEmitterAsyncResource`. */
export interface EventEmitterAsyncResourceOptions extends EventEmitterOptions {
  /**
   * The ID of the async context that caused this resource.
   * @default the current one
   */
  triggerAsyncId?: number | undefined;
  /**
   * `true` leaves `emitDestroy` to you, not to the garbage collector.
   * @default false
   */
  requireManualDestroy?: boolean | undefined;
}

/** Node's `AsyncResource`, spelt out so that Node's types are not needed. */
export interface AsyncResource<Emitter> {
  readonly eventEmitter: Emitter;
  runInAsyncScope<This, Args extends unknown[], Result>(
    fn: (this: This, ...args: Args) => Result,
    thisArg?: This,
    ...args: Args
  ): Result;
  bind<Fn extends AnyListener>(fn: Fn): Fn;
  emitDestroy(): this;
  asyncId(): number;
  triggerAsyncId(): number;
}

/** What `EventEmitterAsyncResource` adds to an emitter. */
export interface AsyncResourceMembers {
  /** The resource's async ID. */
  readonly asyncId: number;
  /** The ID of the async context that caused the resource. */
  readonly triggerAsyncId: number;
  /** The resource in whose context the listeners run. */
  readonly asyncResource: AsyncResource<this>;
  /**
   * Calls the `destroy` hooks.
   * @example
   * new EventEmitterAsyncResource({ name: 'Jobs', requireManualDestroy: true }).emitDestroy();
   */
  emitDestroy(): void;
}

/** The statics of `node:events`. */
export interface NodeStatics {
  /**
   * A promise of the next event's args. It rejects on `'error'` or on an abort.
   * @example
   * const [id] = await once(shop, 'order');
   */
  once<Own = AnyEvents, Extra = NoEvents, Name extends NameOf<Own, Extra> = NameOf<Own, Extra>>(
    emitter: EventSource<Own, Extra>,
    eventName: Name,
    options?: Abortable,
  ): Promise<ArgsOf<Own, Extra, Name>>;
  /**
   * Iterates over an event's args. It throws on `'error'` or on an abort.
   * @example
   * for await (const [id] of on(shop, 'order', { signal })) ship(id);
   */
  on<Own = AnyEvents, Extra = NoEvents, Name extends NameOf<Own, Extra> = NameOf<Own, Extra>>(
    emitter: EventSource<Own, Extra>,
    eventName: Name,
    options?: IterateOptions,
  ): EventIterator<ArgsOf<Own, Extra, Name>>;
  /**
   * Calls `listener` when the signal aborts, even if propagation is stopped.
   * @example
   * addAbortListener(signal, () => console.log('aborted'));
   */
  addAbortListener(signal: Signal, listener: AnyListener): Disposer;
  /**
   * The listeners of an emitter's or a target's event.
   * @example
   * const [first] = getEventListeners(shop, 'order');
   */
  getEventListeners(emitter: EventSource, eventName: string | symbol): AnyListener[];
  /**
   * How many listeners an emitter's or a target's event has.
   * @example
   * const count = listenerCount(shop, 'order');
   */
  listenerCount(emitter: EventSource, eventName: string | symbol): number;
  /**
   * The listener limit of an emitter or a target.
   * @example
   * const limit = getMaxListeners(shop);
   */
  getMaxListeners(emitter: EventSource): number;
  /**
   * Sets the listener limit of the given emitters or, with none, the default.
   * @example
   * setMaxListeners(50, shop);
   */
  setMaxListeners(limit?: number, ...emitters: EventSource[]): void;
  /**
   * The constructor's body. A mixin calls it with its instance as `this`.
   * @example
   * EventEmitter.init.call(Object.create(EventEmitter.prototype), { pipeline: false });
   */
  init(this: object, options?: EventEmitterOptions): void;
  /** The event that sees each `'error'` first, without counting as hearing it. */
  readonly errorMonitor: ErrorMonitor;
  /** The key of a method that gets captured rejections in place of `'error'`. */
  readonly captureRejectionSymbol: CaptureRejectionSymbol;
  /**
   * Whether new emitters capture rejections. Shared with Node.
   * @default false
   */
  captureRejections: boolean;
  /**
   * The listener limit of emitters that set none. Shared with Node.
   * @default 10
   */
  defaultMaxListeners: number;
  /** Whether `node:domain` is loaded. */
  usingDomains: boolean;
}

/** The least of an emitter of Node's, which `instanceof` takes for one of ours. */
export interface NodeEmitterLike extends EmitterLike {
  rawListeners: AnyListener;
}

/** Node's emitters in a union that has other members too. */
export type NodeEmittersIn<Value> = [Value] extends [NodeEmitterLike | null | undefined]
  ? never
  : Value extends NodeEmitterLike
    ? '~events' extends keyof Value
      ? never
      : Value
    : never;

/** Node's statics as a base class has them: a subclass may narrow them, or have its own `init`. */
export interface InheritedStatics<Instance> extends NodeStatics {
  // Only against overloads is an override compared without the type parameters.
  once(emitter: never, eventName: never, options?: never): Promise<AnyArgs>;
  once<Own = AnyEvents, Extra = NoEvents, Name extends NameOf<Own, Extra> = NameOf<Own, Extra>>(
    emitter: EventSource<Own, Extra>,
    eventName: Name,
    options?: Abortable,
  ): Promise<ArgsOf<Own, Extra, Name>>;
  on(emitter: never, eventName: never, options?: never): AsyncIterableIterator<AnyArgs>;
  on<Own = AnyEvents, Extra = NoEvents, Name extends NameOf<Own, Extra> = NameOf<Own, Extra>>(
    emitter: EventSource<Own, Extra>,
    eventName: Name,
    options?: IterateOptions,
  ): EventIterator<ArgsOf<Own, Extra, Name>>;
  init: AnyEvents;
  /** Node's emitters count as instances of the constructor itself, but of no subclass. */
  [Symbol.hasInstance]<This extends { prototype: unknown }, Value>(
    this: This,
    value: Value | AnyName,
  ): value is
    | This['prototype']
    | (Instance extends This['prototype']
        ? This['prototype'] extends Typed<infer Own, unknown>
          ? unknown extends Own
            ? NodeEmittersIn<Value>
            : never
          : never
        : never);
}

/** A core emitter whose listeners run in the async context where it was made. */
export interface CoreAsyncResource<Own = AnyEvents, Extra = NoEvents>
  extends CoreEmitter<Own, Extra>, AsyncResourceMembers {}

/** The constructor of `emitpipe/core`. */
export interface CoreConstructor extends InheritedStatics<CoreEmitter> {
  /**
   * Makes an emitter. `Own` is its event map, and `Extra` is for the events that the subclasses of
   * a generic class add.
   * @example
   * const shop = new EventEmitter<{ order: [id: number] }>({ onError: 'log' });
   */
  new <Own extends EventTypes<Own> = AnyEvents, Extra extends EventTypes<Extra> = NoEvents>(
    options?: EventEmitterOptions,
  ): CoreEmitter<Own, Extra>;
  // `InstanceType` and mixins go by the last signature.
  /**
   * Makes an emitter with no event map.
   * @example
   * const shop = new EventEmitter({ onError: 'log' });
   */
  new (options?: EventEmitterOptions): CoreEmitter;
  readonly prototype: CoreEmitter;
  /**
   * The constructor itself.
   * @example
   * const shop = new EventEmitter.EventEmitter();
   */
  EventEmitter: CoreConstructor;
  /**
   * Another name for the constructor.
   * @example
   * const shop = new EventEmitter.EventPipe();
   */
  EventPipe: CoreConstructor;
  /**
   * An emitter whose listeners run in the async context where it was made. Node only.
   * @example
   * const jobs = new EventEmitterAsyncResource({ name: 'Jobs' });
   */
  EventEmitterAsyncResource: new <
    Own extends EventTypes<Own> = AnyEvents,
    Extra extends EventTypes<Extra> = NoEvents,
  >(
    options?: string | EventEmitterAsyncResourceOptions,
  ) => CoreAsyncResource<Own, Extra>;
}
