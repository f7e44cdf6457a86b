// Under the mouse, an editor shows an option's comment only if all members of a union have the very
// same property. A type literal or a mapped type keeps its properties in an intersection, and an
// interface does not. The options here and in the other modules are shaped by that.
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

/** Options, or in a call the index that `map` passes. A wrapper can read the options' keys from either. */
export type OptionsOrIndex<Options, Call> = Options | Derivable<Call, Index & Options, never>;

/** Options that can be cancelled. */
export interface Abortable {
  /**
   * Aborting it cancels the call. What returns a promise then rejects with an `AbortError`.
   * @default none
   */
  signal?: Signal | undefined;
}

/** The options of `all` and of waits, which take objects that have a `label` for their own ends. */
export interface LabelledOptions extends Abortable {
  /**
   * A string names this step in `subscriptions`. Any other value is ignored.
   * @default the function's name; a wait has none
   */
  label?: unknown;
}

/** The options of `allowIf`. */
export interface StepOptions extends Abortable {
  /**
   * Names the check in logs, timeouts, `stoppedBy` and `subscriptions`.
   * @default the function's name
   */
  label?: string | undefined;
}

/** The constructor's options. */
export interface EventEmitterOptions {
  /**
   * Turns the rejection of an async listener into an `'error'` event, as in Node.
   * @default `EventEmitter.captureRejections`, which is false
   */
  captureRejections?: boolean | undefined;
  /**
   * `false` ignores what listeners return, as Node does. Priorities, checks and guards still work.
   * @default true
   */
  pipeline?: boolean | undefined;
  /**
   * Sets `this.name`, which logs and timeouts show.
   * @default none, so they show the class name
   */
  name?: string | undefined;
  /**
   * Takes a listener's throw or rejection, so that the other listeners run. A function gets
   * `(error, eventName)`, and `'log'` uses `console.error`.
   * @default none, so `emit` throws, as in Node
   */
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
  /**
   * Lower runs first. Ties run in the order added.
   * @default 50
   */
  priority?: number | undefined;
  /**
   * Gets the current args. On a falsy result the listener is skipped, and a `once` listener stays
   * for a later event.
   * @default none
   */
  predicate?: UnionListener<Args> | undefined;
  /**
   * Aborting it removes the listener.
   * @default none
   */
  signal?: Signal | undefined;
  /**
   * `true` ignores what this listener returns.
   * @default false
   */
  observe?: Observe | undefined;
  /**
   * `true` stops the event if this listener fails, or returns a promise that nobody awaits. For a
   * permission, use `allowIf`.
   * @default false
   */
  guard?: boolean | undefined;
  /**
   * Names the listener in logs, timeouts, `stoppedBy` and `subscriptions`.
   * @default the function's name
   */
  label?: string | undefined;
  /**
   * The `this` of the listener and of its predicate.
   * @default the emitter
   */
  context?: Context | AnyName;
}

export type Unlabelled<Args extends readonly unknown[], Observe, Context> = Omit<
  ListenerOptions<Args, Observe, Context>,
  'label'
>;

/** `ListenerOptions`. In a call, an object that is no literal may have a `label` of any type, which is ignored. */
export type GivenOptions<Args extends readonly unknown[], Observe, Context, Call> =
  | (Unlabelled<Args, Observe, Context> & Pick<ListenerOptions, 'label'>)
  | (Unlabelled<Args, Observe, Context> & Derivable<Call, unknown, never>);

/** Stands beside `number` in a signature, so that the error for a misspelt option shows this name. */
export type PredicateOrOptions<Args extends readonly unknown[], Observe, Context, Call = never> =
  UnionListener<Args> | GivenOptions<Args, Observe, Context, Call>;

/** A priority, a predicate or options. */
export type ListenerSetting<Args extends readonly unknown[], Observe = boolean, Context = unknown> =
  number | PredicateOrOptions<Args, Observe, Context>;

export interface OnceOption {
  /**
   * `true` ends the subscription at the first event of any of its names.
   * @default false
   */
  once?: boolean | undefined;
}

export type SubscribeOptions<Args extends readonly unknown[], Observe, Context> = ListenerOptions<
  Args,
  Observe,
  Context
> &
  OnceOption;

export interface NoDetails {
  /**
   * `true` gives the listener `{ event, emitter }` ahead of the args.
   * @default false
   */
  details?: false | string | number | object | null | undefined;
}

/** As `PredicateOrOptions`, with `once`. */
export type SubscribeSetting<Args extends readonly unknown[], Observe, Context, Call = never> =
  UnionListener<Args> | (GivenOptions<Args, Observe, Context, Call> & OnceOption & NoDetails);
