import type { CoreEmitter, CoreListenable } from './core-emitter.js';
import type {
  AnyEvents,
  ArgsOf,
  Disposer,
  EventTypes,
  NameOf,
  NoEvents,
  Unsubscribe,
} from './events.js';
import type {
  AllListener,
  EmitResult,
  Tap,
  WaitFilter,
  WaitResult,
  WaitOptions,
} from './features.js';
import type { OrMatcher } from './matching.js';
import type { LabelledOptions, EventEmitterOptions } from './options.js';
import type { GenericArgs } from './parameters.js';
import type {
  AsyncResourceMembers,
  EventEmitterAsyncResourceOptions,
  InheritedStatics,
} from './statics.js';

/** An emitter that can be listened to, but has no `emit`. */
export interface Listenable<Own = AnyEvents, Extra = NoEvents> extends CoreListenable<Own, Extra> {
  /**
   * Calls `listener(name, ...args)` for every event but the meta events, ahead of the event's own
   * listeners. What it returns is ignored.
   * @example
   * const stop = shop.all((name, ...args) => console.log(name, args));
   */
  all(listener: AllListener<Own, Extra>, options?: LabelledOptions): Unsubscribe;

  // No call fits this. Only against overloads is an override compared without the type parameters.
  /**
   * A promise of the args of the next matching event. It subscribes before it returns. By default
   * it has no timeout, and rejects on `'error'`.
   * @example
   * const [payment] = await shop.waitFor('paid', { timeout: 1000 });
   */
  waitFor(eventName: never, options: never, none: never): Promise<unknown>;
  /**
   * A promise of the args of the next matching event. It subscribes before it returns. By default
   * it has no timeout, and rejects on `'error'`.
   * @example
   * const [payment] = await shop.waitFor('paid', { timeout: 1000 });
   */
  waitFor<
    Name extends NameOf<Own, Extra>,
    First extends ArgsOf<Own, Extra, Name>[0] = never,
    Call = never,
  >(
    eventName: Name,
    options?: WaitFilter<ArgsOf<Own, Extra, Name>, First> | OrMatcher<WaitOptions, Call>,
  ): Promise<WaitResult<ArgsOf<Own, Extra, Name>, First>>;

  /**
   * Returns a new emitter that this one feeds. `configure` runs at once, and sets up what passes.
   * @example
   * const sales = shop.pipe<{ sale: [cents: number] }>((tap) => {
   *   tap.on('paid', ({ cents }) => tap.emit('sale', cents));
   * });
   */
  pipe<Next extends EventTypes<Next> = AnyEvents>(
    configure: (tap: Tap<Own, Extra, Next>) => void,
  ): Tapped<Next>;
}

/** An instance of the main entry point's constructor. */
export interface Emitter<Own = AnyEvents, Extra = NoEvents>
  extends CoreEmitter<Own, Extra>, Listenable<Own, Extra> {
  /**
   * Emits, and returns the final args, who stopped the event, and what `onError` caught.
   * @example
   * const { args, stoppedBy, errors } = shop.emitResult('order', 7);
   */
  emitResult<Name extends NameOf<Own, Extra>>(
    eventName: Name,
    ...args: ArgsOf<Own, Extra, Name> | GenericArgs<Own, Name>
  ): EmitResult<ArgsOf<Own, Extra, Name>>;
  /**
   * Emits, and awaits each listener before the next starts. It resolves also if the event was
   * stopped, or failed under `onError`, so read the result.
   * @example
   * const { stopped, handled, errors } = await shop.emitAsync('order', 7);
   */
  emitAsync<Name extends NameOf<Own, Extra>>(
    eventName: Name,
    ...args: ArgsOf<Own, Extra, Name> | GenericArgs<Own, Name>
  ): Promise<EmitResult<ArgsOf<Own, Extra, Name>>>;
}

/** An emitter whose listeners run in the async context where it was made. */
export interface AsyncResourceEmitter<Own = AnyEvents, Extra = NoEvents>
  extends Emitter<Own, Extra>, AsyncResourceMembers {}

/** The constructor of `emitpipe`. */
export interface EmitterConstructor extends InheritedStatics<Emitter> {
  /**
   * Makes an emitter. `Own` is its event map, and `Extra` is for the events that the subclasses of
   * a generic class add.
   * @example
   * const shop = new EventEmitter<{ order: [id: number] }>({ onError: 'log' });
   */
  new <Own extends EventTypes<Own> = AnyEvents, Extra extends EventTypes<Extra> = NoEvents>(
    options?: EventEmitterOptions,
  ): Emitter<Own, Extra>;
  // `InstanceType` and mixins go by the last signature.
  /**
   * Makes an emitter with no event map.
   * @example
   * const shop = new EventEmitter({ onError: 'log' });
   */
  new (options?: EventEmitterOptions): Emitter;
  readonly prototype: Emitter;
  /**
   * The constructor itself.
   * @example
   * const shop = new EventEmitter.EventEmitter();
   */
  EventEmitter: EmitterConstructor;
  /**
   * Another name for the constructor.
   * @example
   * const shop = new EventEmitter.EventPipe();
   */
  EventPipe: EmitterConstructor;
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
  ) => AsyncResourceEmitter<Own, Extra>;
}

/** The emitter that `pipe` derives. */
export interface Tapped<Events = AnyEvents> extends Listenable<Events>, Disposer {
  /** `tapped(<the source's name>)`. */
  readonly name: string;
  /**
   * Takes every tap off the source, so that no more events come.
   * @example
   * sales.close();
   */
  close(): void;
}
