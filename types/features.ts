import type { Derivable } from './derived.js';
import type {
  AnyArgs,
  AnyEvents,
  ArgsOf,
  DeclaredName,
  Disposer,
  KeyOf,
  MapOf,
  NamedArgs,
  NameOf,
  NoEvents,
  Unsubscribe,
} from './events.js';
import type { Observer, UnionListener } from './listeners.js';
import type { Abortable, LabelledOptions } from './options.js';
import type {
  IfPattern,
  Pattern,
  PatternListener,
  Selected,
  Selector,
  WithPattern,
} from './patterns.js';
import type { Choose } from './while-generic.js';

export type SubscriptionKind =
  'recorder' | 'interceptor' | 'check' | 'all' | 'listener' | 'guard' | 'wait' | 'tap' | 'link';

/** One step of an emit. */
export interface Subscription {
  /** Whether it is a check, a listener, a guard or something else. */
  kind: SubscriptionKind;
  /** The names, and the texts of the patterns, that it is for. `'**'` is also every event. */
  events: PropertyKey[];
  /** Its `label`, or else its function's name, which may be empty. */
  label: string;
  /** Lower runs first. What runs ahead of all listeners has none. */
  priority: number | undefined;
  /** The function that was added. A wait, a link, a recorder and `tap.pass` have none. */
  proc: Observer<AnyArgs> | undefined;
}

/** How an emit went. */
export interface EmitResult<Args = AnyArgs> {
  /** The args as the last listener left them. */
  args: Args;
  /** Whether an interceptor, a check or a listener stopped the event. */
  stopped: boolean;
  /** The interceptor, check or listener that stopped the event. This key is not enumerable. */
  stoppedBy?: Subscription | undefined;
  /** Whether the event had any listener. */
  handled: boolean;
  /** What `onError` caught. */
  errors: unknown[];
}

/** A listener and its priority. */
export interface ListenerEntry<Args extends readonly unknown[] = AnyArgs> {
  /** Lower runs first. */
  priority: number;
  /** The function that was added. */
  proc: Observer<Args>;
}

/** Which event to wait for, and when to give up. */
export interface WaitOptions<Args extends readonly unknown[] = AnyArgs> extends LabelledOptions {
  /**
   * Picks the event. It may be async, and the match that was emitted first wins.
   * @default none
   */
  predicate?: UnionListener<Args> | undefined;
  /**
   * Rejects with a `TimeoutError` after this many milliseconds. For `iterate` it limits the whole
   * iteration.
   * @default none; for a recorder's `next`, 1000
   */
  timeout?: number | undefined;
  /**
   * Events that reject the wait. An event that you wait for by name is never one of them.
   * @default `['error']`; for a recorder's `next`, none
   */
  rejectOn?: readonly PropertyKey[] | undefined;
  /**
   * The priority of the wait's listener. At `Infinity` it gets the final args, and misses an event
   * that a listener stops.
   * @default Infinity
   */
  priority?: number | undefined;
}

/** Which events to iterate over, and when to stop. */
export interface IterationOptions<
  Args extends readonly unknown[] = AnyArgs,
> extends WaitOptions<Args> {
  /**
   * Ends the iteration after this many events.
   * @default none
   */
  limit?: number | undefined;
  /**
   * Names or patterns that end the iteration.
   * @default none
   */
  until?: Selector | undefined;
  /**
   * Pauses the source when more events than this are unread, and resumes it when none is.
   * @default none
   */
  highWaterMark?: number | undefined;
}

export interface SettledOptions extends Abortable {
  /**
   * Rejects with a `TimeoutError` after this many milliseconds. It names the events still at work.
   * @default none
   */
  timeout?: number | undefined;
}

/** What `track` returns. */
export interface Tracker extends Disposer {
  /** How many promises have not settled. */
  readonly pending: number;
  /**
   * Follows work of your own too. It returns a promise with the same outcome, which you have to
   * await or catch.
   * @example
   * await work.add(shop.emitAsync('order', 7));
   */
  add<Value>(promise: PromiseLike<Value>): Promise<Value>;
  /**
   * Resolves when no promise is left, including those that start meanwhile. It resolves after a
   * listener's failure too, and does not await your calls of `emitAsync`.
   * @example
   * await work.settled({ timeout: 10_000 });
   */
  settled(options?: SettledOptions): Promise<void>;
  /**
   * Stops following the listeners, and forgets what is pending.
   * @example
   * work.stop();
   */
  stop(): void;
}

export type WaitSetting<Args extends readonly unknown[]> = UnionListener<Args> | WaitOptions<Args>;

export type Rest<Args> = Args extends readonly [unknown?, ...infer Others] ? Others : never;

// As in `FewerParameters`, a generic twin keeps this signature from being used to type the parameters.
export interface GuardFunction<Args extends readonly unknown[], First extends Args[0]> {
  <_Twin>(first: Args[0], ...rest: Rest<Args>): first is First;
  (first: Args[0], ...rest: Rest<Args>): first is First;
}

/** A type guard, alone or among options. Declarations that users have emitted name it. */
export type Guard<Args extends readonly unknown[], First extends Args[0]> =
  | GuardFunction<Args, First>
  | (Omit<WaitOptions, 'predicate'> & { predicate: GuardFunction<Args, First> });

/** If it is a type guard, `First` is what it accepts. */
export type WaitPredicate<Args extends readonly unknown[], First extends Args[0]> =
  UnionListener<Args> | GuardFunction<Args, First>;

/** A predicate, alone or among options. */
export type WaitFilter<Args extends readonly unknown[], First extends Args[0]> =
  | WaitPredicate<Args, First>
  | (Omit<WaitOptions, 'predicate'> & {
      /**
       * Picks the event. It may be async, or a type guard, which narrows the first arg of the result.
       * @default none
       */
      predicate?: WaitPredicate<Args, First> | undefined;
    });

/** `Args`, with the first narrowed if there was a type guard. Nothing is inferred from it. */
export type WaitResult<Args, First> = Choose<
  [First] extends [never] ? AnyEvents : unknown extends First ? AnyEvents : 'generic',
  Narrowed<Args, [First][First extends unknown ? 0 : never]>,
  Args
>;

export type Narrowed<Args, First> = [First, ...Rest<Args>];

export type NamedResult<Own, Extra, Name = DeclaredName<Own, Extra>> =
  unknown extends MapOf<Own>
    ? [eventName: string | symbol, result: EmitResult]
    : Name extends unknown
      ? [eventName: Name, result: EmitResult<ArgsOf<Own, Extra, Name>>]
      : never;

/** Takes `[name, ...args]` as a union that narrows, or just the first few of them. */
export type AllListener<Own, Extra> = UnionListener<NamedArgs<Own, Extra>>;

/** What runs around every event. */
export interface Interceptor<Own = AnyEvents, Extra = NoEvents> {
  /**
   * Gets `(name, ...args)` ahead of the checks and listeners. `false` stops the event, and an array
   * replaces its args.
   * @default none
   */
  before?: AllListener<Own, Extra> | undefined;
  /**
   * Gets `(name, result)` at the end, with what `emitResult` would return.
   * @default none
   */
  after?: UnionListener<NamedResult<Own, Extra>> | undefined;
}

/** It stands beside `Interceptor` in a union, since a class may have a `label` for its own ends. */
export interface LabelledInterceptor<Own, Extra> extends Interceptor<Own, Extra> {
  /**
   * Names the interceptor in logs, timeouts, `stoppedBy` and `subscriptions`.
   * @default the function's name
   */
  label?: string | undefined;
}

/** What a check may return. Only `true` lets the event go on. */
export type Verdict = boolean | null | undefined | 0 | '';

export type CheckResult = Verdict | PromiseLike<Verdict>;

/** The source's events whose args fit the derived event of the same name. */
export type Passable<Own, Extra, Next, Name = NameOf<Own, Extra>> =
  unknown extends MapOf<Next>
    ? Name
    : unknown extends MapOf<Own>
      ? KeyOf<Next>
      : Name extends KeyOf<Next>
        ? ArgsOf<Own, Extra, Name> extends Readonly<ArgsOf<Next, NoEvents, Name>>
          ? Name
          : never
        : never;

/** `Item`, if it stands for some events and all of them can pass. Else the reason, for the error to show. */
export type PassableItem<Own, Extra, Next, Item, Names = Selected<Own, Extra, Item>> = [
  Names,
] extends [never]
  ? { 'No event matches': Item }
  : [Names] extends [Passable<Own, Extra, Next>]
    ? Item
    : [unknown, Item] extends [MapOf<Own>, Pattern]
      ? Item
      : WhyNotPassable<Own, Extra, Next, Exclude<Names, Passable<Own, Extra, Next>>>;

export type WhyNotPassable<Own, Extra, Next, Name> =
  Name extends NameOf<Own, Extra>
    ? Name extends KeyOf<Next>
      ? { 'The derived emitter has other args for': Name }
      : { 'The derived emitter has no event': Name }
    : { 'The source has no event': Name };

/** Connects a source to the emitter derived from it. Taps only observe. */
export interface Tap<Own = AnyEvents, Extra = NoEvents, Next = AnyEvents> {
  /**
   * Hears source events, with their final args. With a pattern, the listener gets `(name,
   * ...args)`.
   * @example
   * tap.on(pattern('stock.*'), (name, sku) => console.log(name, sku));
   */
  on<const Items extends Selector>(
    eventNames: WithPattern<Own, Extra, Items>,
    listener: PatternListener<Own, Extra, Items>,
    ...none: IfPattern<Items>
  ): Unsubscribe;
  /**
   * Hears a source event, with its final args.
   * @example
   * tap.on('paid', ({ cents }) => tap.emit('sale', cents));
   */
  on<Name extends NameOf<Own, Extra>>(
    eventName: Name | readonly Name[],
    listener: Observer<ArgsOf<Own, Extra, Name>>,
  ): Unsubscribe;
  /**
   * Hears every source event, ahead of its listeners.
   * @example
   * tap.all((name) => console.log(name));
   */
  all(listener: AllListener<Own, Extra>): Unsubscribe;
  /**
   * Emits these source events on the derived emitter, with their final args.
   * @example
   * tap.pass('order', 'closed');
   */
  pass<const Items extends readonly unknown[]>(
    ...eventNames: {
      -readonly [Index in keyof Items]:
        | Passable<Own, Extra, Next>
        | Derivable<Items[Index], PassableItem<Own, Extra, Next, Items[Index]>, never>;
    }
  ): Unsubscribe;
  /**
   * Emits on the derived emitter.
   * @example
   * tap.emit('sale', 250);
   */
  emit<Name extends NameOf<Next, NoEvents>>(
    eventName: Name,
    ...args: ArgsOf<Next, NoEvents, Name>
  ): boolean;
  /**
   * As `emit`, but awaits each listener. Return the promise, and the source's `emitAsync` awaits
   * it.
   * @example
   * tap.on('paid', ({ cents }) => tap.emitAsync('sale', cents));
   */
  emitAsync<Name extends NameOf<Next, NoEvents>>(
    eventName: Name,
    ...args: ArgsOf<Next, NoEvents, Name>
  ): Promise<EmitResult<ArgsOf<Next, NoEvents, Name>>>;
}
