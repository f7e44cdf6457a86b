import type {
  AnyEvents,
  AnyListener,
  ArgsOf,
  AsyncDisposer,
  EmitterLike,
  NameOf,
  NoEvents,
} from './events.js';
import type { EmitResult, Subscription } from './features.js';
import type { Signal } from './options.js';
import type { GenericArgs } from './parameters.js';
import type { Selector } from './patterns.js';

/** One event on its way. A transport only has to carry it whole. */
export interface Message {
  /** The format's version. */
  emitpipe: number;
  /** Stands for the emitter that first emitted the event. */
  from: string;
  /** Counts that emitter's events. */
  seq: number;
  event: string | number;
  args: unknown[];
  /** The name of the link, if it has one. */
  name?: string | undefined;
  /** The emitters that have passed it on, if any have. */
  via?: string[] | undefined;
  /** What the errors among the args would lose on the way, if there are any. */
  errors?: unknown[] | undefined;
}

/** What a link could not do. */
export interface BridgeError extends Error {
  code: string;
  /** The event concerned, where that is known. */
  event?: string | number;
  /** Its `id`, as in a `Delivery`, where that is known. It is not enumerable. */
  id?: string;
  /** For `ERR_BRIDGE_LOST`: how many, or at most how many, where that is known. It is not enumerable. */
  count?: number;
  /** For `ERR_BRIDGE_STOPPED`: who stopped the event. */
  stoppedBy?: Subscription;
}

/** What a listener with `details: true` knows of a received event. */
export interface Delivery {
  /** The same in every process and at every attempt, so it serves to make work safe to repeat. */
  readonly id: string;
  /** 1 at first. Only a Redis group tries an event again. */
  readonly attempt: number;
  /** Is aborted when the link gives the listeners up: by `listenerTimeout`, or the `timeout` of `close`. */
  readonly signal: DeliverySignal;
}

/** The `AbortSignal` of the DOM's types or of Node's, where the project has either. */
export type DeliverySignal = typeof globalThis extends { AbortSignal: { prototype: infer Known } }
  ? Known
  : Signal;

/** The link, as a transport sees it. */
export interface Receiver {
  /**
   * Takes what came from the other side. Anything that is not ours is ignored. It never throws.
   * @example
   * socket.addEventListener('message', ({ data }) => receiver.receive(data));
   */
  receive(message: unknown): void;
  /**
   * Hands an error to the link's `onError`.
   * @example
   * receiver.report(new Error('The socket was cut'));
   */
  report(error: unknown): void;
  /**
   * Says that the channel has ended for good, which closes the link.
   * @example
   * socket.addEventListener('close', () => receiver.end());
   */
  end(): void;
  /** `false` if the link only sends. */
  readonly listens: boolean;
  readonly maxBytes: number;
}

/** Carries messages to the other emitters, in order. */
export interface Transport {
  /**
   * Starts to receive. The link is ready when the result resolves.
   * @example
   * const transport: Transport = {
   *   open: ({ receive }) => socket.addEventListener('message', ({ data }) => receive(data)),
   *   send: (message) => socket.postMessage(message),
   * };
   */
  open(receiver: Receiver): unknown;
  /**
   * Sends a message, in order. The link may call it before `open` has resolved. Return a promise if
   * the message does not leave at once.
   * @example
   * const send: Transport['send'] = (message) => socket.postMessage(message);
   */
  send(message: Message): unknown;
  /**
   * Resolves when all that was sent has been handed over. With `closing`, it should not wait for
   * ever.
   * @example
   * const flush: Transport['flush'] = () => Promise.all(writes);
   */
  flush?(options: { closing: boolean }): unknown;
  /**
   * Is called when the link closes.
   * @example
   * const close: Transport['close'] = () => socket.close();
   */
  close?(): unknown;
  /** `true` if `send` copies the message at once and keeps to `maxBytes`, so that the link need not. */
  readonly serializes?: boolean;
}

/** A `MessagePort`, a `Worker`, a worker's `self` or a `BroadcastChannel`. */
export interface PortLike {
  postMessage(message: AnyEvents): void;
}

/** A child process, a cluster worker or `process`. */
export interface ProcessLike extends EmitterLike {
  send?: AnyListener | undefined;
  kill: AnyListener;
}

/** What a link goes over. A string is the name of a `BroadcastChannel`. */
export type Channel = string | PortLike | ProcessLike | Transport;

/** One of `events`, `send` and `receive` is required. */
export interface BridgeOptions<Events = Selector, Send = Events, Receive = Events> {
  /**
   * The names or patterns that cross, both ways. One of `events`, `send` and `receive` is required.
   * @default none
   */
  events?: Events | undefined;
  /**
   * The names or patterns that only leave.
   * @default none
   */
  send?: Send | undefined;
  /**
   * The names or patterns that only come in.
   * @default none
   */
  receive?: Receive | undefined;
  /**
   * Only links of the same name hear each other, so that several emitters can share a channel.
   * @default none
   */
  name?: string | undefined;
  /**
   * Awaits the listeners of received events, as `emitAsync` does, and runs at most this many events
   * at once.
   * @default none, so nobody awaits them; 1 in a Redis group
   */
  concurrency?: number | undefined;
  /**
   * With `concurrency`: the milliseconds after which an event counts as failed, and frees its
   * place.
   * @default none
   */
  listenerTimeout?: number | undefined;
  /**
   * The milliseconds after which `publish` rejects.
   * @default 30_000
   */
  publishTimeout?: number | undefined;
  /**
   * The priority of the link's own listener. `-Infinity` sends an event as it was emitted.
   * `Infinity` sends the final args, and no stopped event.
   * @default -Infinity
   */
  priority?: number | undefined;
  /**
   * The size limit of a message, sent or received.
   * @default 16 MiB
   */
  maxBytes?: number | undefined;
  /**
   * Gets what the link cannot do, such as send an event.
   * @default logs the error
   */
  onError?: ((error: BridgeError) => void) | undefined;
}

/** How a link is doing. */
export interface LinkStatus {
  state: 'connecting' | 'open' | 'reconnecting' | 'closed';
  /** How many events it has handed over. */
  sent: number;
  /** How many it has emitted here. */
  received: number;
  /** How many wait to be handed over or, with `concurrency`, for their listeners. */
  pending: number;
}

/** The options of a link's `close`. */
export interface CloseOptions {
  /**
   * The milliseconds after which the link stops waiting, reports what is left and closes.
   * @default none
   */
  timeout?: number | undefined;
}

/** Joins an emitter to a channel. */
export interface Link<Own = AnyEvents, Extra = NoEvents> extends AsyncDisposer {
  /** Resolves once the channel is open. */
  readonly ready: Promise<void>;
  readonly status: LinkStatus;
  /**
   * Emits as `emitAsync` does, and resolves once this link has handed the event over; to Redis,
   * once it is stored. Otherwise it rejects.
   * @example
   * await link.publish('order', 7);
   */
  publish<
    Name extends NameOf<Own, Extra>,
    // The maps show only here, so that a link is a plain `Link` too, and all links fit one list.
    Args extends readonly unknown[] = ArgsOf<Own, Extra, Name> | GenericArgs<Own, Name>,
  >(
    eventName: Name,
    ...args: NoInfer<Args>
  ): Promise<EmitResult<NoInfer<Args>>>;
  /**
   * Resolves when each event so far has been handed over or reported to `onError`. To know that an
   * event has left, use `publish`.
   * @example
   * await link.flush();
   */
  flush(): Promise<void>;
  /**
   * Waits for the listeners under `concurrency`, flushes, and leaves the channel. A channel that
   * you opened stays open.
   * @example
   * await link.close({ timeout: 5000 });
   */
  close(options: CloseOptions | undefined): Promise<void>;
  /**
   * Waits for the listeners under `concurrency`, flushes, and leaves the channel. A channel that
   * you opened stays open.
   * @example
   * await link.close();
   */
  close(): Promise<void>;
}
