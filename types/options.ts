import type { Derivable } from './derived.js';
import type { AnyArgs, TargetLike } from './events.js';
import type { UnionListener } from './listeners.js';
import type { AnyName } from './parameters.js';

/** An `AbortSignal`, spelt out so that neither the DOM's types nor Node's are needed. */
export interface Signal extends TargetLike {
  readonly aborted: boolean;
  readonly reason?: unknown;
}

/** What `map` passes in the place of options. It is ignored. */
export type Index = number;

/** Options, in whose place a call also takes the index that `map` passes. */
export type OptionsOrIndex<Options, Call> = Options | Derivable<Call, Index & Options, never>;

/** Options that can be cancelled. */
export interface Abortable {
  /** Cancels when aborted. */
  signal?: Signal | undefined;
}

/** The options of `all` and of waits, which take objects that have a `label` for their own ends. */
export interface LabelledOptions extends Abortable {
  /** A string names the step in `subscriptions` and elsewhere. Any other value is ignored. */
  label?: unknown;
}

/** The options of `allowIf`. */
export interface StepOptions extends Abortable {
  /** Names the step in logs, timeouts, traces and `subscriptions`. By default its function does. */
  label?: string | undefined;
}

/** The constructor's options. */
export interface EventEmitterOptions {
  /** Turns the rejection of an async listener into an `'error'` event, as in Node. */
  captureRejections?: boolean | undefined;
  /** `false` ignores what listeners return, exactly as Node does. Priorities still hold. */
  pipeline?: boolean | undefined;
  /** Sets `this.name`, which logs, timeouts and traces show. */
  name?: string | undefined;
  /** Catches what a listener throws, so that the rest run. `'log'` uses `console.error`. */
  onError?: 'log' | ErrorCallback | undefined;
}

// A method's parameters are bivariant, so a handler may declare `error: Error`.
export type ErrorCallback = { handle(error: unknown, eventName: PropertyKey): void }['handle'];

/** How a listener takes part. */
export interface ListenerOptions<
  Args extends readonly unknown[] = AnyArgs,
  Observe = boolean,
  Context = unknown,
> {
  /** Lower runs first; the default is 50. Ties run in the order added. */
  priority?: number | undefined;
  /** Gets the current args. A falsy result skips the listener, and leaves a `once` armed. */
  predicate?: UnionListener<Args> | undefined;
  /** Aborting removes the listener. */
  signal?: Signal | undefined;
  /** `true` ignores what this listener returns. */
  observe?: Observe | undefined;
  /** `true` fails closed: a throw, or a promise that nobody awaits, stops the event. */
  guard?: boolean | undefined;
  /** Names the listener in logs, timeouts, traces and `subscriptions`. By default its function does. */
  label?: string | undefined;
  /** The listener's `this`, in place of the emitter. */
  context?: Context | AnyName;
}

/** In a call, an object that is no literal may have a `label` of any type, which is ignored. */
export type AnyLabel<Options, Call> = Omit<Options, 'label'> & Derivable<Call, unknown, never>;

/** Stands beside `number` in a signature, so that the error for a misspelt option shows this name. */
export type PredicateOrOptions<Args extends readonly unknown[], Observe, Context, Call = never> =
  | UnionListener<Args>
  | ListenerOptions<Args, Observe, Context>
  | AnyLabel<ListenerOptions<Args, Observe, Context>, Call>;

/** A priority, a predicate or options. */
export type ListenerSetting<Args extends readonly unknown[], Observe = boolean, Context = unknown> =
  number | PredicateOrOptions<Args, Observe, Context>;

export interface OnceOption {
  /** `true` ends the subscription at its first event: for a list or a pattern, once in all. */
  once?: boolean | undefined;
}

export type SubscribeOptions<Args extends readonly unknown[], Observe, Context> = ListenerOptions<
  Args,
  Observe,
  Context
> &
  OnceOption;

export interface NoDetails {
  /** Only `true` gives the listener `{ event, emitter }` ahead of the args. */
  details?: false | string | number | object | null | undefined;
}

/** As `PredicateOrOptions`, with `once`. */
export type SubscribeSetting<Args extends readonly unknown[], Observe, Context, Call = never> =
  | UnionListener<Args>
  | (SubscribeOptions<Args, Observe, Context> & NoDetails)
  | (AnyLabel<SubscribeOptions<Args, Observe, Context>, Call> & NoDetails);
