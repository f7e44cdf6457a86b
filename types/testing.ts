import type { Derivable } from './derived.js';
import type {
  AnyArgs,
  AnyEvents,
  ArgsOf,
  DeclaredName,
  Disposer,
  NameOf,
  NoEvents,
} from './events.js';
import type { EmitResult, WaitFilter, WaitOptions, WaitResult } from './features.js';
import type { UnionListener } from './listeners.js';
import type { ExpectedArgs, OrMatcher } from './matching.js';
import type { OptionsOrIndex } from './options.js';
import type { Checked, Pattern, Selected } from './patterns.js';

/** The options of `record`. */
export type RecordOptions<Snapshot = boolean> = {
  /**
   * `true` notes a deep copy of each arg, so that later changes to it do not show. An instance of
   * your own class is not copied. A function, such as `structuredClone`, makes the copies itself.
   * @default false
   */
  snapshot?: Snapshot | undefined;
};

/** Under `Parameters`, `snapshot` is a boolean. */
export type RecordSetting<Call> = OptionsOrIndex<
  RecordOptions<boolean | Derivable<Call, (arg: AnyArgs[0]) => unknown, never>>,
  Call
>;

/** What a recorder has noted of each event: a union that narrows on `event`. */
export type RecordedEvent<Own, Extra, Name = DeclaredName<Own, Extra>> = Name extends unknown
  ? {
      event: Name;
      args: ArgsOf<Own, Extra, Name>;
      /** What `emitResult` would have given, once an emit of an emitpipe emitter has ended without a throw. It is not enumerable. */
      result?: EmitResult<ArgsOf<Own, Extra, Name>>;
    }
  : never;

/** An event's name, and what its first args have to match. */
export type ExpectedEvent<
  Own,
  Extra,
  Name = DeclaredName<Own, Extra> | 'error',
> = Name extends unknown
  ? readonly [eventName: Name, ...expected: ExpectedArgs<ArgsOf<Own, Extra, Name>>]
  : never;

export type PatternOf<Text, Delimiter> = [Text] extends [never]
  ? never
  : Pattern<Text & string, Delimiter & string>;

/** A list or a pattern. It is there only in a call that gives one, so `Parameters` shows a name. */
export type SeveralNames<Own, Extra, Item, Text, Delimiter> = Derivable<
  Item | Text,
  [Item | Text] extends [never]
    ? never
    : Checked<Own, Extra, readonly Item[]> | Checked<Own, Extra, PatternOf<Text, Delimiter>>,
  never
>;

export type NamesGiven<Own, Extra, Name, Item, Text, Delimiter> = [Item | Text] extends [never]
  ? Name
  : Derivable<Item | Text, Selected<Own, Extra, Item | PatternOf<Text, Delimiter>>, Name>;

/** The options of a recorder's `none`. */
export type NoneOptions<Args extends readonly unknown[] = AnyArgs> = {
  /**
   * How many milliseconds to watch for.
   * @default none, so only the past counts
   */
  within?: number | undefined;
  /**
   * Another name for `within`.
   * @default none
   */
  timeout?: number | undefined;
  /**
   * Picks the events that must not come. It may be async.
   * @default none
   */
  predicate?: UnionListener<Args> | undefined;
};

/** A predicate or options. The options' keys can be read from either, as from what `Parameters` shows. */
export type NoneFilter<Args extends readonly unknown[]> =
  (UnionListener<Args> & NoneOptions<Args>) | NoneOptions<Args>;

/** What `record` returns. */
export interface Recorder<Own = AnyEvents, Extra = NoEvents> extends Disposer {
  /** Every event since `record` or `clear` was called, as it was emitted. */
  readonly events: RecordedEvent<Own, Extra>[];

  /**
   * Takes the oldest match that is not yet taken, past or future, and resolves to its args. By
   * default it times out after 1,000 ms.
   * @example
   * const [payment] = await seen.next('paid', matching({ id: 7 }));
   */
  next<
    Name extends NameOf<Own, Extra>,
    First extends ArgsOf<Own, Extra, Name>[0] = never,
    Call = never,
  >(
    eventName: Name,
    options?: WaitFilter<ArgsOf<Own, Extra, Name>, First> | OrMatcher<WaitOptions, Call>,
  ): Promise<WaitResult<ArgsOf<Own, Extra, Name>, First>>;

  /**
   * Rejects if such an event is there untaken, or comes `within` that many milliseconds. It takes a
   * name, a pattern or a list.
   * @example
   * await seen.none('refund', { within: 20 });
   */
  none<
    Name extends NameOf<Own, Extra>,
    const Item = never,
    Text = never,
    Delimiter = never,
    Call = never,
  >(
    eventNames: Name | SeveralNames<Own, Extra, Item, Text, Delimiter>,
    options?:
      | NoneFilter<ArgsOf<Own, Extra, NamesGiven<Own, Extra, Name, Item, Text, Delimiter>>>
      | OrMatcher<NoneOptions, Call>,
  ): Promise<void>;

  /**
   * Takes all untaken events if they are just these, in this order, and else throws. Args are compared as by `matching`.
   * @example
   * seen.exactly([['order', 7], ['paid', { id: 7 }]]);
   */
  exactly(expected: readonly ExpectedEvent<Own, Extra>[]): void;

  /**
   * Forgets what was recorded, and goes on recording.
   * @example
   * seen.clear();
   */
  clear(): void;

  /**
   * Stops recording, and restores the emitter. What was recorded can still be taken.
   * @example
   * seen.stop();
   */
  stop(): void;
}
