// The shapes that lib/ works with. None of them is public.

export type Name = PropertyKey;

/** What `_events` stores: a plain listener, or an entry that wraps one. */
export interface Listener {
  (this: unknown, ...args: unknown[]): unknown;
  /** The user's function, on entries and on Node's once-wrappers. */
  listener?: Listener;
  /** The function that an entry with options calls. It may be another entry, or this one. */
  proc?: Listener;
  priority?: number;
  /** Takes an entry off its abort signal. */
  leaveSignal?: () => void;
  /** Whether its return value counts, whatever the emitter's `pipeline` option says. */
  heeded?: boolean;
  /** Points back at an entry that does nothing but call its `proc`. A copy points elsewhere. */
  forwarder?: Listener;
}

export type List = Listener[] & { warned?: boolean };

export type Table = Record<Name, Listener | List | undefined>;

export type ErrorHandler = (error: unknown, name: Name) => void;

/** One emit under way. Hooks may add to it before it starts. */
export interface Run {
  emitter: Emitter;
  name: Name;
  /** The functions to call in turn: the hooks' steps, then the listeners. */
  steps: Listener[];
  args: unknown[];
  stopped: boolean;
  handled: boolean;
  errors: unknown[];
  /** Told of each step that stops the run or replaces its args. */
  onEffect?: (index: number) => void;
  /** Called in turn when the run is over. */
  finishers: (() => unknown)[];
}

/** Prepares every run on an emitter. The higher its rank, the earlier it is asked. */
export interface Hook {
  (run: Run): void;
  rank?: number;
}

/** What an emitter has beyond Node's state. Replaced on change, never edited. */
export interface Settings {
  pipeline?: boolean;
  onError?: ErrorHandler;
  hooks?: readonly Hook[];
  /** Undoes the subscriptions kept outside `_events`, when all listeners are removed. */
  removers?: Set<() => void>;
}

/** The least that the free functions need of an emitter. */
export interface Source {
  on(name: Name, listener: Listener): unknown;
  removeListener(name: Name, listener: Listener): unknown;
}

/** An object that runs our methods. Its constructor may never have been called. */
export interface Emitter extends Source {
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
