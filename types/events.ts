import type { Derivable, IsMerged, Merged } from './derived.js';
import type { Choose, IsGeneric } from './while-generic.js';

/* eslint-disable @typescript-eslint/no-explicit-any -- "no map" has to accept anything, as Node's types do */
// Event maps, and the names and args that they give. Every type here is exported, since a user's
// emitted declarations may have to name it.

/** The constraint on an event map: each event's name, with a tuple of its arguments. */
export type EventMap<Events> = { [Name in keyof Events]: readonly unknown[] };

/** All that an emitter takes as its events: a map of tuples or of functions, or a union of names. */
export type EventTypes<Events> =
  { [Name in keyof Events]: readonly unknown[] | ((...args: any) => unknown) } | string | symbol;

/** The map of an emitter that was given none. */
export type AnyEvents = any;

// `[T][0]` is `T` without the alias's name, so that hovers and messages read plainly.

/** The map that adds nothing. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export type NoEvents = [{}][0];

export type AnyArgs = [any[]][0];

export type AnyListener = [(...args: AnyArgs) => unknown][0];

declare global {
  /** Only for the type checker: a mixin's emitted declarations can name a symbol that is global. */
  var __emitpipe: EmitpipeSymbols;
  interface EmitpipeSymbols {
    readonly errorMonitor: unique symbol;
    readonly captureRejectionSymbol: unique symbol;
  }
}
export type ErrorMonitor = typeof __emitpipe.errorMonitor;
export type CaptureRejectionSymbol = typeof __emitpipe.captureRejectionSymbol;

/** The events that an emitter sends about its listeners. */
export interface EventEmitterEventMap {
  newListener: [eventName: string | symbol, listener: (...args: AnyArgs) => void];
  removeListener: [eventName: string | symbol, listener: (...args: AnyArgs) => void];
}

/** Any `EventTypes` as a map, or `any` where every name goes. */
export type MapOf<Events> = unknown extends Events
  ? any
  : [Extract<Events, string | symbol>] extends [never]
    ? Events
    : string extends Events
      ? any
      : { [_ in Events & (string | symbol)]: AnyArgs };

// The compiler remembers a condition's result, but lists a map's keys anew at each call. So what
// depends on the maps alone stands in a condition that always holds.
export type Keys<Map> = [Map] extends [unknown] ? keyof Map : never;

/** The names in `Events`, in a form that a message lists and does not show as `keyof Map`. */
export type KeyOf<Events> = [Events] extends [unknown]
  ? Choose<IsGeneric<Events>, keyof Events, keyof MapOf<Events> & PropertyKey>
  : never;

/** Every name that an emitter takes. The meta events and `'error'` need no declaring. */
export type NameOf<Own, Extra> = [Own, Extra] extends [unknown, unknown]
  ? | NoInfer<KeyOf<Own>>
    | NoInfer<KeyOf<Extra>>
    | 'newListener'
    | 'removeListener'
    | 'error'
    | ErrorMonitor
  : never;

/** The names that the maps declare. For `any`, as either map, they are those of Node's types: no numbers. */
export type DeclaredName<Own, Extra> =
  unknown extends MapOf<Own>
    ? string | symbol
    : KeyOf<Own> | (KeyOf<Extra> & (unknown extends Extra ? string | symbol : unknown));

/** An event's arguments. `Extra` is asked last, so that `Own` resolves while it is generic. */
export type ArgsOf<Own, Extra, Name> =
  unknown extends MapOf<Own> ? AnyArgs : Lookup<MapOf<Own>, MapOf<Extra>, Name>;

export type Lookup<Own, Extra, Name> =
  Name extends Keys<Own>
    ? Own[Name] extends infer Args
      ? Tuple<Args>
      : never
    : Name extends keyof EventEmitterEventMap
      ? EventEmitterEventMap[Name]
      : Name extends ErrorMonitor
        ? 'error' extends Keys<Own>
          ? Tuple<Own['error' & keyof Own]>
          : [error: any]
        : Name extends Keys<Extra>
          ? Tuple<Extra[Name]>
          : Name extends 'error'
            ? [error: any]
            : AnyArgs;

/** The args that a map declares with a tuple or a function. */
export type Tuple<Declared> = unknown extends Declared
  ? AnyArgs
  : Declared extends readonly unknown[]
    ? Declared
    : Declared extends (...args: infer Args) => unknown
      ? Args
      : never;

/** `[name, ...args]` for each event: a union that narrows on the name. */
export type NamedArgs<Own, Extra, Name = DeclaredName<Own, Extra>> =
  unknown extends MapOf<Own>
    ? [eventName: string | symbol, ...args: AnyArgs]
    : Name extends unknown
      ? [eventName: Name, ...args: ArgsOf<Own, Extra, Name>]
      : never;

/** `[name, ...args]` for each of the names: a union that narrows on the name. */
export type Heard<Own, Extra, Name> = Name extends unknown
  ? [eventName: Name, ...args: ArgsOf<Own, Extra, Name>]
  : never;

/** `{ event, args }` for each event: a union that narrows on `event`. */
export type EventRecord<Own, Extra, Name = DeclaredName<Own, Extra>> = Name extends unknown
  ? { event: Name; args: ArgsOf<Own, Extra, Name> }
  : never;

/** A union of names goes as a map, so that more of them fit where fewer are asked for. */
export type Carried<Events> = unknown extends Events
  ? Events
  : [Events] extends [string | symbol]
    ? NoInfer<Record<Events, AnyArgs>>
    : Events;

/** Lets functions find an emitter's maps, through any depth of subclass. */
export interface Typed<Own, Extra> {
  /** Carries the event maps for the type checker. It does not exist at run time. */
  readonly '~events'?: { own: Carried<Own>; extra: Carried<Extra> };
}

/** A `Pick` of an emitter lacks `'~events'`, so its maps are inferred from the listener that `on` takes. */
export interface HasOn<Own, Extra> extends Typed<Own, Extra> {
  on(eventName: any, listener: [Own] extends [unknown] ? any : Typed<Own, Extra>): unknown;
}

/** Any emitter with `on` and `removeListener`. */
export interface EmitterLike<Own = AnyEvents, Extra = NoEvents> extends HasOn<Own, Extra> {
  removeListener(eventName: any, listener: any): unknown;
}

/** An `EventTarget`, spelt out so that neither the DOM's types nor Node's are needed. */
export interface TargetLike {
  addEventListener(type: string, listener: any): void;
  removeEventListener(type: string, listener: any): void;
}

/** An emitter that has `off` and no `removeListener`. */
export interface OnOffLike<Own = AnyEvents, Extra = NoEvents> extends HasOn<Own, Extra> {
  off(eventName: any, listener: any): unknown;
  removeListener?: any;
}

/** Any source of events, as `Parameters` shows it. */
export type MergedSource = Merged<
  'on' | 'off' | 'removeListener' | 'addEventListener' | 'removeEventListener'
>;

// Under `Parameters`, `Extra` is `unknown` too.
export type EventSource<Own = AnyEvents, Extra = NoEvents> =
  | EmitterLike<Own, Extra>
  | OnOffLike<Own, Extra>
  | TargetLike
  | Derivable<Extra, MergedSource & IsMerged, never>;

export type SourceParameter<Own, Extra, Call> = Derivable<
  Call,
  EventSource<Own, Extra> | (MergedSource & IsMerged),
  MergedSource
>;

/** Has `[Symbol.dispose]`, where the project's `lib` knows that symbol. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- emitted declarations can name an interface
export interface Disposer extends DisposeMember {}

export type DisposeMember = SymbolConstructor extends { readonly dispose: infer Key extends symbol }
  ? { [_ in Key]: () => void }
  : NoEvents;

/** Has `[Symbol.asyncDispose]`, where the project's `lib` knows that symbol. */
export type AsyncDisposer = SymbolConstructor extends {
  readonly asyncDispose: infer Key extends symbol;
}
  ? { [_ in Key]: () => PromiseLike<void> }
  : NoEvents;

/** An async iterator of events. It works with `await using`. */
export interface EventIterator<Value> extends AsyncIterableIterator<Value>, AsyncDisposer {
  [Symbol.asyncIterator](): EventIterator<Value>;
}

/** Ends a subscription. It is safe to call twice, and works with `using`. */
export interface Unsubscribe extends Disposer {
  (): void;
}
