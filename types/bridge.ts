import type { AnyEvents, AnyListener, AsyncDisposer, EmitterLike } from './events.js';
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
}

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
  /** May be called before `open` has resolved. A throw or a rejection goes to `onError`. */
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

/** Joins an emitter to a channel. */
export interface Link extends AsyncDisposer {
  /** Resolves once the channel is open. */
  readonly ready: Promise<void>;
  readonly status: LinkStatus;
  /** Resolves when all that was emitted so far has been handed over; to Redis, when it is stored. */
  flush(): Promise<void>;
  /** Waits for the listeners under `concurrency`, flushes, and leaves the channel. What you opened stays open. */
  close(): Promise<void>;
}
