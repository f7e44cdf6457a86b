// Channels with `postMessage`, which copies a message at once.
import type { Message, PortLike } from '../../../types/bridge.js';
import type { AnyEmitter, Subscriber } from '../../../types/internal.js';
import { listen } from '../../subscriptions/listen.js';
import { readSelection } from '../../subscriptions/selection.js';
import { Group } from '../../tools/group.js';
import { survey } from '../args/survey.js';
import { bridgeError, copying } from '../errors.js';
import { MAX_ARGS } from '../limits.js';
import { tagOf } from '../message.js';
import type { OwnReceiver, OwnTransport } from '../transport.js';
import { clone, openBroadcastChannel } from '../web-globals.js';
import { Backlog } from './backlog.js';

export interface Port extends PortLike {
  start?(): void;
  on?: unknown;
  /** A Node worker's is -1 once it has exited. */
  threadId?: number;
}

// An array is cloned faster than an object, whose keys would go along each time.
type Packed = unknown[] & Pick<Message, 'via' | 'errors'>;

const HEADER_LENGTH = 5;
const PEER_GONE = 'the other end has gone';

function pack(tag: string, { emitpipe, from, seq, event, args, via, errors }: Message): Packed {
  const packed: Packed = [tag, emitpipe, from, seq, event, ...args];
  if (via) packed.via = via;
  if (errors) packed.errors = errors;
  return packed;
}

function unpack(packed: Packed, name: string | undefined): unknown {
  // To slice a sparse array may take minutes. Left whole, it is refused for its length.
  const args = packed.length > HEADER_LENGTH + MAX_ARGS ? packed : packed.slice(HEADER_LENGTH);
  const { 1: emitpipe, 2: from, 3: seq, 4: event, via, errors } = packed;
  return { emitpipe, from, seq, event, args, via, errors, name };
}

/** Node says nothing when a message is posted to what has ended. */
function hasEnded(port: Port): boolean {
  const inspect = Reflect.get(port, Symbol.for('nodejs.util.inspect.custom'));
  if (port.threadId === -1) return true;
  return port.start !== undefined && inspect?.call(port, 0, {})?.active === false;
}

export class PortTransport implements OwnTransport {
  readonly #port: Port;
  readonly #listening = new Group();
  #receiver!: OwnReceiver;
  #tag!: string;
  #failure: string | undefined;
  /** A named link shares its port, which therefore keeps nothing for a link that is made late. */
  #backlog: Backlog | undefined;
  #stopHearing: (() => void) | undefined;

  constructor(port: Port) {
    this.#port = port;
  }

  get status() {
    return { pending: this.#backlog?.size ?? 0 };
  }

  open(receiver: OwnReceiver): void {
    const { name, listens } = receiver;
    this.#receiver = receiver;
    this.#tag = tagOf(name);
    if (hasEnded(this.#port)) {
      this.#failure = PEER_GONE;
      throw bridgeError('CONNECTION', PEER_GONE);
    }
    // A BroadcastChannel has no one other end to wait for.
    if (name !== undefined && this.#port.constructor?.name !== 'BroadcastChannel')
      this.#backlog = new Backlog();
    this.#listenTo(['close', 'exit'], () => this.#end());
    // To listen for messages would keep a worker alive.
    if (listens) this.#startHearing();
  }

  send(message: Message): void {
    if (this.#failure) throw bridgeError('NOT_SENT', this.#failure, message.event);
    const packed = pack(this.#tag, message);
    if (!this.#backlog?.isHolding) return copying(message, () => this.#port.postMessage(packed));
    const copy = copying(message, () => clone(packed));
    const { bytes } = survey(message, Infinity);
    this.#backlog.add({ event: message.event, bytes, write: () => this.#port.postMessage(copy) });
    if (!this.#stopHearing) this.#startHearing();
  }

  close(): void {
    this.#backlog?.release();
    this.#listening.end();
  }

  #listenTo(names: string[], hear: Subscriber['hear']): () => void {
    const port = this.#port as unknown as AnyEmitter;
    const subscriber = { hear, isUncounted: () => true };
    const stop = this.#listening.keep(() => listen(port, readSelection(names), subscriber));
    return () => this.#listening.drop(stop!);
  }

  #startHearing(): void {
    this.#stopHearing = this.#listenTo(['message', 'messageerror'], (name, [given]) => {
      // Node's `on` gives the data itself, where `addEventListener` gives an event.
      if (name === 'message') this.#hear(this.#port.on ? given : (given as { data: unknown }).data);
      else this.#receiver.report(bridgeError('MALFORMED', 'it could not be deserialised'));
    });
    this.#port.start?.();
    if (this.#backlog) this.#port.postMessage([this.#tag, 'hello']);
  }

  #hear(data: unknown): void {
    const receiver = this.#receiver;
    const isPacked = Array.isArray(data) && data[0] === this.#tag;
    if (isPacked && this.#backlog && (data[1] === 'hello' || data[1] === 'welcome')) {
      if (data[1] === 'hello') this.#port.postMessage([this.#tag, 'welcome']);
      this.#backlog.release();
      if (!receiver.listens) this.#stopHearing!();
    } else void receiver.receive(isPacked ? unpack(data, receiver.name) : data);
  }

  #end(): void {
    this.#failure = PEER_GONE;
    for (const { event } of this.#backlog?.take() ?? [])
      this.#receiver.report(bridgeError('NOT_SENT', this.#failure, event));
    this.#receiver.end();
  }
}

/** Opens a BroadcastChannel, and so has to close it too. */
export class BroadcastTransport implements OwnTransport {
  readonly #name: string;
  #channel!: BroadcastChannel & { unref?(): void };
  #transport!: PortTransport;

  constructor(name: string) {
    this.#name = name;
  }

  open(receiver: OwnReceiver): void {
    this.#channel = openBroadcastChannel(this.#name);
    this.#transport = new PortTransport(this.#channel);
    // It is read in any case, or what the others send would pile up.
    this.#transport.open({ ...receiver, listens: true });
    if (!receiver.listens) this.#channel.unref?.();
  }

  send(message: Message): void {
    this.#transport.send(message);
  }

  close(): void {
    this.#transport.close();
    this.#channel.close();
  }
}
