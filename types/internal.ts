// The shapes that lib/ works with. None is public, but other copies of the package read them: a
// change that an older copy would misread takes a new number in lib/core/listeners/brand.ts.
import type { Delivery, Message } from './bridge.js';
import type { SubscriptionKind } from './features.js';
import type { ListenerOptions } from './options.js';
import type { CoreConstructor, NodeStatics } from './statics.js';

export type Name = PropertyKey;

/** A function at whose caller a stack trace starts. */
export type Caller = (...args: never[]) => unknown;

/** What `_events` stores: a plain listener, or an entry. */
export interface Listener {
  (this: unknown, ...args: unknown[]): unknown;
  /** The user's function, on entries and on Node's once-wrappers. */
  listener?: Listener;
  _entry?: Entry;
  /** What to call in its place where it is a guard: a pipeline returns no verdict itself. */
  _verdict?: Listener;
  /** On a predicate that `matching` has made. */
  _expectation?: Expectation;
}

/** It stands for its subscription, also behind a tracer's wrapper. */
export interface SubscribedEvents extends Array<Name> {
  /** While a received event is calling the listener: changes what that gets ahead of the args. */
  adaptFirstArg?: ((first: unknown) => unknown) | undefined;
}

/** What an entry is, beside where it stands and whether it observes. */
export interface Traits {
  guard?: boolean | undefined;
  /** By default it is a listener, or a guard. */
  kind?: SubscriptionKind | undefined;
  label?: string | undefined;
  /** All that its subscription is for. The entries of one subscription share the array. */
  events?: SubscribedEvents | undefined;
  /** Leaves the listener out of the count for the leak warning. */
  uncounted?: boolean | undefined;
  /** Whose `hear` the entry calls, and for which event. */
  subscriber?: Subscriber;
  name?: Name;
}

/** A listener's options, with those that only our own listeners have. */
export interface EntryOptions extends ListenerOptions, Pick<Traits, 'events'> {
  once?: boolean;
}

/** What an entry knows beside its function. */
export interface Entry {
  priority: number;
  observe: boolean;
  options: Traits;
  /** The function that the entry calls, which may be another entry. */
  callback: Listener | undefined;
  /** The entry's function, if it does nothing but call `callback`. */
  transparent: Listener | undefined;
  /** What a run calls in place of the entry's function. */
  hear: ((emit: Emit) => unknown) | undefined;
  /** The emit that is calling the entry through a tracer's wrapper. */
  wrappedEmit?: Emit | undefined;
  removed: boolean;
  removeAbortListener: (() => void) | undefined;
  /** Removes the entry, where an override of `on` stored a wrapper in its place. */
  removeWrapped?: () => unknown;
}

export type List = Listener[] & { warned?: boolean; followers?: number };

export type Table = Record<Name, Listener | List | undefined>;

export type ErrorHandler = (this: unknown, error: unknown, name: Name) => void;

/** The hooks in running order. Given a name, it may leave out the checks of other events. */
export type HookFinder = (name?: Name) => readonly Hook[];

/** A recorder, an interceptor, a check or an `all` listener. */
export interface Hook {
  /** Older copies know of no checks, so a check is an interceptor here. */
  kind: 'recorder' | 'interceptor' | 'observer';
  /** Gets `(name, ...args)`, ahead of the listeners. */
  before?: Listener;
  /** Gets `(name, result)`, behind them. */
  after?: Listener;
  /** Only a check has these. It brings its own code, as a pattern does. */
  selects?(name: Name): boolean;
  finderFor?(sorted: readonly Hook[]): HookFinder;
  /** A run of 1.1 calls this just ahead of `before`. */
  onRun?(run: never): void;
}

/** What an emit has come to. */
export interface Outcome {
  readonly name: Name;
  readonly args: unknown[];
  readonly stoppedBy: Listener | undefined;
  /** Those whom it was for, whether or not it got to them. */
  readonly listeners: readonly Listener[];
  /** What `onError` was given. */
  readonly errors: unknown[];
}

/** An emit under way, as all outside the core see it. Only the core changes one. */
export interface Emit extends Outcome {
  readonly emitter: EmitterState;
  /** Whether it awaits its listeners. */
  readonly awaited: boolean;
  /** It is `'waiting'` while it awaits a step's promise, and `'resumed'` after that. */
  readonly state: 'begun' | 'waiting' | 'resumed' | 'ended';
  /** The listener that is the current step, if it is no hook. */
  readonly listener: Listener | undefined;
  /** The current step's function. The run of an older copy does not tell. */
  readonly step?: Listener | undefined;
  readonly onError: ErrorHandler | undefined;
  /** Without `onError`, gets a rejection that nobody awaits. */
  readonly onRejection: ErrorHandler | undefined;
  /** Where it awaits: whether a step is on the stack, and whether the latest failure was a rejection. */
  readonly isCalling?: boolean;
  readonly wasRejected?: boolean;
}

/** A received event. */
export interface Arrival {
  message: Message;
  link: object;
  isRelayed: boolean;
  /** Gets a rejection that the emitter has no place for. */
  onRejection: ErrorHandler;
  // A link of 1.2 gives neither of these.
  readonly delivery?: Delivery;
  /** Makes the starter of a run to which `tap.pass` passes the event on, out of the tap's own. */
  passOn?(starter: Follower | undefined): Follower;
}

/** What makes two messages one event, and the emitters that have passed it on. */
export type Stamp = Pick<Message, 'from' | 'seq' | 'via'>;

/** What an emitter's links know of one emit. */
export interface Origin {
  arrival?: Arrival;
  /** An emit gets it when it first leaves, and has the same on every link. */
  stamp?: Stamp;
  /** What a link's `publish` keeps for the emit that it has started. */
  publishing?: object;
}

/** How a step ended that a fast path has called. */
export type StepEnd = { result: unknown } | { error: unknown };

export type ResultWatcher = (emit: Emit, result: unknown) => void;

export interface Follower {
  /**
   * Called as an emit begins and, unless it then returns `false`, whenever its state changes.
   * That emit takes no fast path.
   */
  follow(emit: Emit): false | void;
}

/** What a predicate that `matching` made knows beside its verdicts. */
export interface Expectation {
  /** Which of two events' args are nearer to it. */
  nearer(args: unknown[], nearest: unknown[] | undefined): unknown[];
  /** What it is and how those args differ, for a timeout's message. */
  tell(nearest: unknown[] | undefined): string;
}

/** Who hears a subscription's events: a user's `listener` with its options, or our own `hear`. */
export interface Subscriber extends EntryOptions, Pick<Traits, 'kind'>, Partial<Follower> {
  /** With `hear`, it is only what `listeners` shows and `off` finds. */
  listener?: Listener;
  /** What `listener` gets ahead of the args. By default that is the name, if there is a pattern. */
  firstArg?(name: Name, address?: object): unknown;
  /** A fast path, which awaits nothing, gives no `emit`. Nor does another package's listener list. */
  hear?(name: Name, args: unknown[], emit: Emit | undefined): unknown;
  /** Only a wait has this, in every copy. It also listens for the events that reject it. */
  awaited?: Selection;
  isUncounted?(name: Name): boolean;
  /** Outlasts `removeAllListeners()`. */
  permanent?: boolean;
}

/** What an emitter has beyond Node's state. Replaced on change, never edited. */
export interface Settings {
  pipeline: boolean;
  onError: ErrorHandler | undefined;
  /** Set while there are any. */
  getHooks: HookFinder | undefined;
  hooks: Set<Hook> | undefined;
  /** What a derived emitter was derived from. */
  source: EmitterState | undefined;
  /** Set while there are any. */
  getPatterns: (() => PatternSubscriptions) | undefined;
  /** The subscriptions of `addressed` views. A function hides them from a reactive Proxy. */
  getAddresses: (() => Listable) | undefined;
  /** Undoes the subscriptions kept outside `_events`, when all listeners are removed. */
  removers: Set<() => void> | undefined;
  /** Are shown what each step returns. */
  resultWatchers: ResultWatcher[] | undefined;
  /** Follow every run, as one has to who emits through an override of `emit`. */
  followers: Follower[] | undefined;
}

/** The least that the free functions need of an emitter, from whatever package. */
export interface AnyEmitter {
  on(name: Name, listener: Listener): unknown;
  removeListener(name: Name, listener: Listener): unknown;
  prependListener?(name: Name, listener: Listener): unknown;
  rawListeners?(name: Name): Listener[];
  listeners?(name: Name): Listener[];
}

/** An object that runs our methods. Its constructor may never have been called. */
export interface EmitterState extends AnyEmitter {
  _events?: Table;
  _eventsCount: number;
  _maxListeners?: number;
  _emitpipe?: Settings;
  name?: unknown;
  domain?: { enter(): void; exit(): void } | null;
  emit(name: Name, ...args: unknown[]): boolean;
  prependListener(name: Name, listener: Listener): unknown;
  removeAllListeners(name?: Name): unknown;
  [state: symbol]: unknown;
}

/** An implementation of `Declared`, but for `Elsewhere`. With `satisfies`, it has no more and no fewer members. */
export type Members<Declared, Elsewhere = never> = Record<
  Exclude<keyof Declared, symbol | '~events' | Elsewhere>,
  unknown
>;

/** What the core needs of the emitter that it inherits from. */
export interface HostStatics extends Omit<NodeStatics, 'init' | 'listenerCount' | 'usingDomains'> {
  prototype: Record<PropertyKey, unknown>;
}

/** The statics that only make sense beside Node's own emitter. */
export type NodeLink = Pick<CoreConstructor, 'EventEmitterAsyncResource' | 'usingDomains'>;

/** Makes the entry that hears one name for a subscription. */
export type EntryMaker = (name: Name, address?: object) => Listener;

/** Asked as each emit starts, and may pass. `plain` is the same array for all who are asked. */
export type EntryFinder = (name: Name, plain?: Listener[]) => Listener | undefined;

/** Keeps a subscription outside the emitter's table, and returns the way to remove it. */
export type Place = (
  source: AnyEmitter,
  selection: Selection,
  entryFor: EntryMaker,
  end: () => void,
) => () => void;

/** A pattern brings its own code, so that a bundle has that only if it imports `pattern`. */
export interface Matcher {
  text: string;
  delimiter: string;
  matches(name: Name): boolean;
  /** The place of a whole selection that this pattern is part of. */
  listen: Place;
}

/** A list of names and patterns. */
export interface Selection {
  names: Name[];
  patterns: Matcher[];
  place?: Place;
}

/** Subscriptions that are kept outside the emitter's table. */
export interface Listable {
  /** An entry of each, with the events that it is filed under. Older copies have no such method. */
  list?(): [entry: Listener, events: Name[]][];
}

/** The subscriptions of one emitter that have patterns. */
export interface PatternSubscriptions extends Listable {
  readonly size: number;
  add(selection: Selection, entryFor: EntryFinder): () => void;
  /** Whether any of them is for this name. */
  hears?(name: Name): boolean;
  /** `plain` and the entries that hear `name`, in running order. */
  merge(name: Name, plain: Listener[]): Listener[];
}
