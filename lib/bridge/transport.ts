// What our own transports and their link know of each other, beyond what a user's has to.
import type { BridgeError, Message, Receiver, Transport } from '../../types/bridge.js';
import type { Selection } from '../../types/internal.js';
import type { Size } from './load.js';

export const kOwnTransport = Symbol.for('emitpipe.transport.1');

/** How `publish` learns what became of its event. The first outcome counts. */
export interface Receipt {
  confirm(): void;
  fail(error: BridgeError): void;
  /** Is set by whoever holds the event. It takes the event back, and returns whether it still could. */
  withdraw?: () => boolean;
}

/** With `concurrency`, a promise of the listeners' failures, unless the event is not heard. */
export type Hearing = Promise<unknown[]> | undefined;

/** What a link lists, and on which emitter. */
export interface Route {
  emitter: object;
  sent: Selection;
  received: Selection;
}

/** The link of an older copy has none of the optional members. */
export interface OwnReceiver extends Receiver {
  receive(message: unknown): Hearing;
  /** `receive` takes no second argument, since users pass it to `forEach` and to `on`. */
  receiveAttempt?(message: Message, attempt: number): Hearing;
  /** `receive` for a dead letter, which is heard also where its event has been before. */
  receiveLetter?(message: Message): Hearing;
  /** Gives the receipt of a published event to the first who asks, in the course of `send`. */
  takeReceipt?(message: Message): Receipt | undefined;
  readonly route?: Route;
  readonly sends: boolean;
  readonly concurrency: number | undefined;
  readonly name: string | undefined;
}

export interface OwnTransport extends Transport {
  open(receiver: OwnReceiver): unknown;
  send(message: Message, size?: Size): unknown;
  /** What `send` does to a message, where that is no structured clone. It sends nothing. */
  readonly encode?: ((message: Message) => unknown) | undefined;
  /** Both ends are of one engine, so a clone of an error may have its cause. */
  readonly keepsCause?: boolean;
  /** Each message goes to one of several links, and comes again if it fails there. */
  readonly isShared?: boolean | undefined;
  readonly status?: { pending: number; isReconnecting?: boolean };
  /** The link is closing, and takes no more messages. */
  stopReceiving?(): void;
  /** The time to close is over. It reports what it holds, and then `flush` and `close` settle at once. */
  giveUp?(): void;
  /** The program may await `ready`, so it must not exit before that. */
  stayUntilReady?(): void;
}
