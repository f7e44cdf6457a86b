// What our own transports and their link know of each other, beyond what a user's has to.
import type { Receiver, Transport } from '../../types/bridge.js';

export const kOwnTransport = Symbol.for('emitpipe.transport.1');

export interface OwnReceiver extends Receiver {
  /** With `concurrency`, gives a promise of the listeners' failures, unless the event is not heard. */
  receive(message: unknown): Promise<unknown[]> | undefined;
  readonly sends: boolean;
  readonly concurrency: number | undefined;
  readonly name: string | undefined;
}

export interface OwnTransport extends Transport {
  open(receiver: OwnReceiver): unknown;
  /** Each message goes to one of several links, and comes again if it fails there. */
  readonly isShared?: boolean | undefined;
  readonly status?: { pending: number; isReconnecting?: boolean };
  /** The link is closing, and takes no more messages. */
  stopReceiving?(): void;
  /** The program may await `ready`, so it must not exit before that. */
  stayUntilReady?(): void;
}
