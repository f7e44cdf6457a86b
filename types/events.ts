/* eslint-disable @typescript-eslint/no-explicit-any -- "no map" has to accept anything, as Node's types do */

/** The constraint on an event map: each event's name, with a tuple of its arguments. */
export type EventMap<Events> = { [Name in keyof Events]: readonly unknown[] };

/** The map of an emitter that was given none. */
export type AnyEvents = any;

// `[T][0]` is `T` without the alias's name, which a user's emitted declarations could not import.

/** The map that adds nothing. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export type NoEvents = [{}][0];

export type AnyArgs = [any[]][0];

export type AnyListener = [(...args: AnyArgs) => unknown][0];

export declare const errorMonitor: unique symbol;
export declare const captureRejectionSymbol: unique symbol;
export type ErrorMonitor = typeof errorMonitor;
export type CaptureRejectionSymbol = typeof captureRejectionSymbol;

/** The events that an emitter sends about its listeners. */
export interface EventEmitterEventMap {
  newListener: [eventName: string | symbol, listener: (...args: AnyArgs) => void];
  removeListener: [eventName: string | symbol, listener: (...args: AnyArgs) => void];
}

/** Every name that an emitter takes. The meta events and `'error'` need no declaring. */
export type NameOf<Own, Extra> =
  NoInfer<keyof Own> | NoInfer<keyof Extra> | keyof EventEmitterEventMap | ErrorMonitor | 'error';

/** A name as a parameter. With no map it is any key, so that overrides may declare `string`. */
export type NameParameter<Own, Name> = Name | (unknown extends Own ? PropertyKey : never);

/** The names that the maps declare. */
export type DeclaredName<Own, Extra> = unknown extends Own
  ? string | symbol
  : keyof Own | keyof Extra;

/** An event's arguments. `Extra` is asked last, so that `Own` resolves while it is generic. */
export type ArgsOf<Own, Extra, Name> = Lookup<Own, keyof Own, Extra, keyof Extra, Name>;

// The keys are parameters so that they are listed once, and not again for each name of a union.
type Lookup<
  Own,
  OwnName extends keyof Own,
  Extra,
  ExtraName extends keyof Extra,
  Name,
> = unknown extends Own
  ? AnyArgs
  : Name extends OwnName
    ? Tuple<Own[Name]>
    : Name extends keyof EventEmitterEventMap
      ? EventEmitterEventMap[Name]
      : Name extends ErrorMonitor
        ? 'error' extends keyof Own
          ? Tuple<Own['error']>
          : [error: any]
        : Name extends ExtraName
          ? Tuple<Extra[Name]>
          : [error: any];

type Tuple<Args> = Args extends readonly unknown[]
  ? unknown extends Args
    ? AnyArgs
    : Args
  : never;

/** `[name, ...args]` for each event: a union that narrows on the name. */
export type NamedArgs<Own, Extra, Name = DeclaredName<Own, Extra>> = unknown extends Own
  ? [eventName: string | symbol, ...args: AnyArgs]
  : Name extends unknown
    ? [eventName: Name, ...args: ArgsOf<Own, Extra, Name>]
    : never;

/** A function of several events' arguments. It narrows on them, and may declare only the first few. */
export type UnionListener<Args extends readonly unknown[], Result = unknown> =
  | ((...args: Args) => Result)
  | FewerParameters<[Args[0], Args[1], Args[2], Args[3], ...AnyArgs], Result>;

// TypeScript wants a parameter for every element of a union of tuples, and this accepts fewer.
// Having a generic twin keeps its signature from being used to type the parameters.
interface FewerParameters<Args extends readonly unknown[], Result> {
  (...args: Args): Result;
  <_Twin>(...args: Args): Result;
}

/** `{ event, args }` for each event: a union that narrows on `event`. */
export type EventRecord<Own, Extra, Name = DeclaredName<Own, Extra>> = Name extends unknown
  ? { event: Name; args: ArgsOf<Own, Extra, Name> }
  : never;

/** As a context, this keeps the tuples and literals of a returned value from being widened. */
type Exact = '' | 0 | 0n | boolean | [] | Exact[] | { [key: string]: Exact };

/** Anything at all, inferred as exactly as `Args` may need. */
export type Returned<Args> =
  (Args & readonly unknown[]) | Exact | NonNullable<unknown> | null | undefined | void;

/** `unknown`, unless `Result` can be an array that does not fit `Args`. */
export type CheckedResult<Result, Args> = unknown extends Result
  ? unknown
  : [Extract<Result, readonly unknown[]>] extends [Readonly<Args>]
    ? unknown
    : {
        'A returned array replaces the arguments of the next listener, so it must match': Args;
      };

/** A listener whose return value the pipeline can use. */
export type PipelineListener<Args extends readonly unknown[], Result> = ((
  ...args: Args
) => Result) &
  CheckedResult<Result, Args>;

/** A function of an event's arguments, whose return value changes no args. */
export type Observer<Args extends readonly unknown[]> = (...args: Args) => unknown;

/** Lets functions find an emitter's maps, through any depth of subclass. */
export interface Typed<Own, Extra> {
  /** Carries the event maps for the type checker. It does not exist at run time. */
  readonly '~events'?: { own: Own; extra: Extra };
}

/** Any emitter with `on` and `removeListener`. */
export interface EmitterLike<Own = AnyEvents, Extra = NoEvents> extends Typed<Own, Extra> {
  on(eventName: any, listener: any): unknown;
  removeListener(eventName: any, listener: any): unknown;
}

/** An `EventTarget`, spelt out so that neither the DOM's types nor Node's are needed. */
export interface TargetLike {
  addEventListener(type: string, listener: any): void;
  removeEventListener(type: string, listener: any): void;
}

export type EventSource<Own = AnyEvents, Extra = NoEvents> = EmitterLike<Own, Extra> | TargetLike;

/** Has `[Symbol.dispose]`, where the project's `lib` knows that symbol. */
export type Disposer = SymbolConstructor extends { readonly dispose: infer Key extends symbol }
  ? { [_ in Key]: () => void }
  : NoEvents;

/** Ends a subscription. It is safe to call twice, and works with `using`. */
export interface Unsubscribe extends Disposer {
  (): void;
}
