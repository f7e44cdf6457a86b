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
  /** Takes what came from the other side. Anything that is not ours is ignored. It never throws. */
  receive(message: unknown): void;
  /** Hands an error to the link's `onError`. */
  report(error: unknown): void;
  /** Says that the channel has ended for good, which closes the link. */
  end(): void;
  /** `false` if the link only sends. */
  readonly listens: boolean;
  readonly maxBytes: number;
}

/** Carries messages to the other emitters, in order. */
export interface Transport {
  /** Starts to receive. The link is ready when the result resolves. */
  open(receiver: Receiver): unknown;
  /** May be called before `open` has resolved. Return a promise if the message is not handed over at once. */
  send(message: Message): unknown;
  /** Resolves when all that was sent has been handed over. With `closing`, it should not wait for ever. */
  flush?(options: { closing: boolean }): unknown;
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
  /** The names or patterns that cross, both ways. */
  events?: Events | undefined;
  /** Those that only leave. */
  send?: Send | undefined;
  /** Those that only come in. */
  receive?: Receive | undefined;
  /** Only links of the same name hear each other, so that several emitters can share a channel. */
  name?: string | undefined;
  /** Awaits the listeners of received events, as `emitAsync` does, and runs at most this many events at once. */
  concurrency?: number | undefined;
  /** With `concurrency`: the milliseconds after which an event counts as failed, and frees its place. None by default. */
  listenerTimeout?: number | undefined;
  /** The milliseconds after which `publish` rejects; 30,000 by default. */
  publishTimeout?: number | undefined;
  /** `-Infinity`, the default, sends an event as emitted. `Infinity` sends the final args, and no stopped event. */
  priority?: number | undefined;
  /** The size limit of a message; 16 MiB by default. */
  maxBytes?: number | undefined;
  /** Gets what the link cannot do. By default that is logged. */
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
  /** The milliseconds after which it gives up the listeners, and reports what is left. None by default. */
  timeout?: number | undefined;
}

/** Joins an emitter to a channel. */
export interface Link<Own = AnyEvents, Extra = NoEvents> extends AsyncDisposer {
  /** Resolves once the channel is open. */
  readonly ready: Promise<void>;
  readonly status: LinkStatus;
  /** Emits as `emitAsync` does, and resolves once this link has handed the event over; to Redis, once it is stored. Else it rejects. */
  publish<
    Name extends NameOf<Own, Extra>,
    // The maps show only here, so that a link is a plain `Link` too, and all links fit one list.
    Args extends readonly unknown[] = ArgsOf<Own, Extra, Name> | GenericArgs<Own, Name>,
  >(
    eventName: Name,
    ...args: NoInfer<Args>
  ): Promise<EmitResult<NoInfer<Args>>>;
  /** Resolves when each event so far has been handed over or reported. To know which of the two, use `publish`. */
  flush(): Promise<void>;
  /** Waits for the listeners under `concurrency`, flushes, and leaves the channel. What you opened stays open. */
  close(options: CloseOptions | undefined): Promise<void>;
  /** Waits for the listeners under `concurrency`, flushes, and leaves the channel. What you opened stays open. */
  close(): Promise<void>;
}
