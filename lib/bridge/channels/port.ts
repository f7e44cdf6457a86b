// Channels with `postMessage`, which copies a message at once.
import type { Message, PortLike } from '../../../types/bridge.js';
import type { AnyEmitter, Subscriber } from '../../../types/internal.js';
import { listen } from '../../subscriptions/listen.js';
import { readSelection } from '../../subscriptions/selection.js';
import { Group } from '../../tools/group.js';
import { bridgeError, copying, type Subject } from '../errors.js';
import { confirmsPosts } from '../host.js';
import { MAX_ARGS } from '../limits.js';
import type { Size } from '../load.js';
import { tagOf } from '../message.js';
import type { OwnReceiver, OwnTransport } from '../transport.js';

export interface Port extends PortLike {
  postMessage(message: unknown): unknown;
  start?(): void;
  on?: unknown;
  /** A Node worker's is -1 once it has exited. */
  threadId?: number;
}

// An array is cloned faster than an object, whose keys would go along each time.
export type Packed = unknown[] & Pick<Message, 'via' | 'errors'>;

const HEADER_LENGTH = 5;
const PEER_GONE = 'the other end has gone';

function unpack(packed: Packed, name: string | undefined): unknown {
  // To slice a sparse array may take minutes. Left whole, it is refused for its length.
  const args = packed.length > HEADER_LENGTH + MAX_ARGS ? packed : packed.slice(HEADER_LENGTH);
  const { 1: emitpipe, 2: from, 3: seq, 4: event, via, errors } = packed;
  return { emitpipe, from, seq, event, args, via, errors, name };
}

/** Node throws nothing when a message is posted to what has ended. */
function hasEnded(port: Port): boolean {
  const inspect = Reflect.get(port, Symbol.for('nodejs.util.inspect.custom'));
  if (port.threadId === -1) return true;
  return port.start !== undefined && inspect?.call(port, 0, {})?.active === false;
}

export class PortTransport implements OwnTransport {
  readonly keepsCause = true;
  protected readonly port: Port;
  protected receiver!: OwnReceiver;
  protected tag!: string;
  protected failure: string | undefined;
  readonly #listening = new Group();
  readonly #confirmsPosts: boolean;

  constructor(port: Port) {
    this.port = port;
    this.#confirmsPosts = confirmsPosts(port);
  }

  open(receiver: OwnReceiver): void {
    this.receiver = receiver;
    this.tag = tagOf(receiver.name);
    if (hasEnded(this.port)) {
      this.failure = PEER_GONE;
      throw bridgeError('CONNECTION', PEER_GONE);
    }
    this.#listenTo(['close', 'exit'], () => this.end(PEER_GONE));
    // To listen for messages would keep a worker alive.
    if (receiver.listens) this.startHearing();
  }

  send(message: Message, _size?: Size): void {
    this.post(this.pack(message), message);
    this.receiver.takeReceipt!(message)?.confirm();
  }

  close(): void {
    this.#listening.end();
  }

  protected pack(message: Message): Packed {
    if (this.failure) throw bridgeError('NOT_SENT', this.failure, message);
    const { emitpipe, from, seq, event, args, via, errors } = message;
    const packed: Packed = [this.tag, emitpipe, from, seq, event, ...args];
    if (via) packed.via = via;
    if (errors) packed.errors = errors;
    return packed;
  }

  protected post(packed: Packed, subject: Subject): void {
    const isPosted = copying(subject, () => this.port.postMessage(packed)) === true;
    if (this.#confirmsPosts && !isPosted)
      throw bridgeError('NOT_SENT', 'the port is closed', subject);
  }

  /** Returns the way to stop. */
  protected startHearing(): () => void {
    const stop = this.#listenTo(['message', 'messageerror'], (name, [given]) => {
      // Node's `on` gives the data itself, where `addEventListener` gives an event.
      if (name === 'message') this.#hear(this.port.on ? given : (given as { data: unknown }).data);
      else this.receiver.report(bridgeError('MALFORMED', 'it could not be deserialised'));
    });
    this.port.start?.();
    return stop;
  }

  protected hearPacked(packed: Packed): void {
    void this.receiver.receive(unpack(packed, this.receiver.name));
  }

  protected end(reason: string): void {
    this.failure = reason;
    this.receiver.end();
  }

  #listenTo(names: string[], hear: Subscriber['hear']): () => void {
    const port = this.port as unknown as AnyEmitter;
    const subscriber = { hear, isUncounted: () => true };
    const stop = this.#listening.keep(() => listen(port, readSelection(names), subscriber));
    return () => this.#listening.drop(stop!);
  }

  #hear(data: unknown): void {
    if (Array.isArray(data) && data[0] === this.tag) this.hearPacked(data);
    else void this.receiver.receive(data);
  }
}
