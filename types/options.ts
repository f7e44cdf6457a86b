import type { AnyArgs, TargetLike, UnionListener } from './events.js';

/** An `AbortSignal`, spelt out so that neither the DOM's types nor Node's are needed. */
export interface Signal extends TargetLike {
  readonly aborted: boolean;
  readonly reason?: unknown;
}

/** Options that can be cancelled. */
export interface Abortable {
  /** Cancels when aborted. */
  signal?: Signal | undefined;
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
type ErrorCallback = { handle(error: unknown, eventName: PropertyKey): void }['handle'];

/** How a listener takes part. */
export interface ListenerOptions<Args extends readonly unknown[] = AnyArgs> {
  /** Lower runs first; the default is 50. Ties run in the order added. */
  priority?: number | undefined;
  /** Gets the current args. A falsy result skips the listener, and leaves a `once` armed. */
  predicate?: UnionListener<Args> | undefined;
  /** Aborting removes the listener. */
  signal?: Signal | undefined;
  /** `true` ignores what this listener returns. */
  observe?: boolean | undefined;
  /** The listener's `this`, in place of the emitter. */
  context?: unknown;
}

/** A priority, a predicate or options. */
export type ListenerSetting<Args extends readonly unknown[]> =
  number | UnionListener<Args> | ListenerOptions<Args>;

/** Options under which a listener may return anything. */
export interface ObserverOptions<Args extends readonly unknown[]> extends ListenerOptions<Args> {
  observe: true;
}
