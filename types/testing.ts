import type {
  AnyArgs,
  AnyEvents,
  ArgsOf,
  Disposer,
  EventRecord,
  NameOf,
  NoEvents,
} from './events.js';
import type { WaitFilter, WaitResult } from './features.js';
import type { UnionListener } from './listeners.js';

/** The options of `record`. */
export interface RecordOptions {
  /** `true` notes a deep copy of each arg, so that later changes to it do not show. */
  snapshot?: boolean | undefined;
}

/** The options of a recorder's `none`. */
export interface NoneOptions<Args extends readonly unknown[] = AnyArgs> {
  /** How many milliseconds to watch for. Without it, only the past counts. */
  within?: number | undefined;
  /** Another name for `within`. */
  timeout?: number | undefined;
  /** Picks the events that must not come. It may be async. */
  predicate?: UnionListener<Args> | undefined;
}

/** A predicate or options. The options' keys can be read from either, as from what `Parameters` shows. */
export type NoneFilter<Args extends readonly unknown[]> =
  (UnionListener<Args> & NoneOptions<Args>) | NoneOptions<Args>;

/** What `record` returns. */
export interface Recorder<Own = AnyEvents, Extra = NoEvents> extends Disposer {
  /** Every event since `record` was called, as it was emitted. */
  readonly events: EventRecord<Own, Extra>[];

  /** A promise of the args of the oldest match not yet taken, past or future. Waits 1,000 ms. */
  next<Name extends NameOf<Own, Extra>, First extends ArgsOf<Own, Extra, Name>[0] = never>(
    eventName: Name,
    options?: WaitFilter<ArgsOf<Own, Extra, Name>, First>,
  ): Promise<WaitResult<ArgsOf<Own, Extra, Name>, First>>;

  /** Rejects if the event is there untaken, or comes `within` that many milliseconds. */
  none<Name extends NameOf<Own, Extra>>(
    eventName: Name,
    options?: NoneFilter<ArgsOf<Own, Extra, Name>>,
  ): Promise<void>;

  /** Stops recording, and restores the emitter. */
  stop(): void;
}
