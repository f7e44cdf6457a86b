// The shapes that lib/ works with. None is public, but other copies of the package read them: a
// change that an older copy would misread takes a new number in lib/core/listeners/brand.ts.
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
}

/** A listener's options, with those that only our own listeners have. */
export interface EntryOptions extends ListenerOptions {
  once?: boolean;
  /** Leaves the listener out of the count for the leak warning. */
  uncounted?: boolean;
  /** Told which run is about to call the listener. Hot lists and lone listeners have no run. */
  onRun?: (run: Run) => void;
  /** A handler that has had the listener's failures already. */
  guardedBy?: ErrorHandler;
}

/** What an entry knows beside its function. */
export interface Entry {
  options: EntryOptions;
  priority: number;
  observe: boolean;
  /** The function that the entry calls, which may be another entry. */
  callback: Listener | undefined;
  /** The entry's function, if it does nothing but call `callback`. */
  transparent: Listener | undefined;
  removed: boolean;
  removeAbortListener: (() => void) | undefined;
  /** Removes what an override of `on` stored in the entry's place. */
  removeWrapper: (() => void) | undefined;
}

export type List = Listener[] & { warned?: boolean };

export type Table = Record<Name, Listener | List | undefined>;

export type ErrorHandler = (error: unknown, name: Name) => void;

/** A recorder, an interceptor or an `all` listener. */
export interface Hook extends Pick<EntryOptions, 'onRun'> {
  kind: 'recorder' | 'interceptor' | 'observer';
  /** Gets `(name, ...args)`, ahead of the listeners. */
  before?: Listener;
  /** Gets `(name, result)`, behind them. */
  after?: Listener;
}

/** Takes a run from start to finish, and awaits its steps. */
export type AsyncRunner = (open: () => Run) => Promise<unknown>;

/** What a listener of our own can learn of the emit that calls it. */
export interface Run {
  readonly emitter: EmitterState;
  readonly name: Name;
  /** Set if the run awaits its listeners. */
  awaitedBy: AsyncRunner | undefined;
  /** Notes that the current step hands this run's `'error'` on to `next`, and so does not hear it. */
  forwardError(next: Run): void;
  /** Whether an `'error'` that nobody hears throws at the end of this run. */
  throwsUnheard: boolean;
  isHeard(): boolean;
}

/** What an emitter has beyond Node's state. Replaced on change, never edited. */
export interface Settings {
  pipeline: boolean;
  onError: ErrorHandler | undefined;
  /** The hooks in running order, where there are any. */
  getHooks: (() => readonly Hook[]) | undefined;
  hooks: Set<Hook> | undefined;
  /** What a derived emitter was derived from. */
  source: EmitterState | undefined;
  /** Set while there are any. */
  getPatterns: (() => PatternSubscriptions) | undefined;
  /** The subscriptions of `addressed` views. A function hides them from a reactive Proxy. */
  getAddresses: (() => unknown) | undefined;
  /** Undoes the subscriptions kept outside `_events`, when all listeners are removed. */
  removers: Set<() => void> | undefined;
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
export type EntryMaker = (name: Name) => Listener;

/** Asked as each emit starts, and may pass. `emit` is the same object for all who are asked. */
export type EmitEntryMaker = (name: Name, emit: object) => Listener | undefined;

/** A pattern brings its own workings, so that a bundle has them only if it imports `pattern`. */
export interface PatternWorkings {
  text: string;
  delimiter: string;
  matches(name: Name): boolean;
  /** Subscribes to a whole selection that this pattern is part of. */
  listen(source: AnyEmitter, selection: Selection, entryFor: EntryMaker): () => void;
}

/** A list of names and patterns. */
export interface Selection {
  names: Name[];
  patterns: PatternWorkings[];
}

/** The subscriptions of one emitter that have patterns. */
export interface PatternSubscriptions {
  readonly size: number;
  add(selection: Selection, entryFor: EmitEntryMaker): () => void;
  /** `plain` and the entries that hear `name`, in running order. */
  merge(name: Name, plain: Listener[]): Listener[];
}
