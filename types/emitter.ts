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
  /** Observes every event but the meta events, ahead of its listeners. */
  all(listener: AllListener<Own, Extra>, options?: LabelledOptions): Unsubscribe;

  // No call fits this. Only against overloads is an override compared without the type parameters.
  waitFor(eventName: never, options: never, none: never): Promise<unknown>;
  /** A promise of the args of the next matching event. It subscribes before it returns. */
  waitFor<
    Name extends NameOf<Own, Extra>,
    First extends ArgsOf<Own, Extra, Name>[0] = never,
    Call = never,
  >(
    eventName: Name,
    options?: WaitFilter<ArgsOf<Own, Extra, Name>, First> | OrMatcher<WaitOptions, Call>,
  ): Promise<WaitResult<ArgsOf<Own, Extra, Name>, First>>;

  /** Derives an emitter. `configure` runs at once, and sets up what passes. */
  pipe<Next extends EventTypes<Next> = AnyEvents>(
    configure: (tap: Tap<Own, Extra, Next>) => void,
  ): Tapped<Next>;
}

/** An instance of the main entry point's constructor. */
export interface Emitter<Own = AnyEvents, Extra = NoEvents>
  extends CoreEmitter<Own, Extra>, Listenable<Own, Extra> {
  /** Emits, and returns the final args and how the run went. */
  emitResult<Name extends NameOf<Own, Extra>>(
    eventName: Name,
    ...args: ArgsOf<Own, Extra, Name> | GenericArgs<Own, Name>
  ): EmitResult<ArgsOf<Own, Extra, Name>>;
  /** As `emitResult`, but awaits each listener before the next starts. */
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
  /** Makes an emitter. `Extra` is for the events that subclasses of a generic class add. */
  new <Own extends EventTypes<Own> = AnyEvents, Extra extends EventTypes<Extra> = NoEvents>(
    options?: EventEmitterOptions,
  ): Emitter<Own, Extra>;
  // `InstanceType` and mixins go by the last signature.
  new (options?: EventEmitterOptions): Emitter;
  readonly prototype: Emitter;
  /** The constructor itself. */
  EventEmitter: EmitterConstructor;
  /** Another name for the constructor. */
  EventPipe: EmitterConstructor;
  /** An emitter whose listeners run in the async context where it was made. Node only. */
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
  /** Takes every tap off the source. */
  close(): void;
}
