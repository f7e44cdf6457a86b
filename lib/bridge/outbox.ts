// The events that a transport has taken, and has yet to hand over or give up. They leave in any order.
import type { BridgeError, Message, Receiver } from '../../types/bridge.js';
import { type Deferred, deferred } from '../tools/deferred.js';
import type { Subject } from './errors.js';
import { Load, type Size } from './load.js';
import type { Receipt } from './transport.js';

/** One event, in the form in which its transport keeps it. */
export class Parcel<Content> implements Subject, Size {
  readonly event: Message['event'];
  readonly from: string;
  readonly seq: number;
  readonly bytes: number;
  readonly weight: number;
  readonly content: Content;
  readonly receipt: Receipt | undefined;
  // These are its outbox's.
  outbox: Outbox<Content> | undefined;
  previous: Parcel<Content> | undefined;
  next: Parcel<Content> | undefined;
  /** For those who wait until this one and all ahead of it have left. */
  flushed: Deferred | undefined;

  constructor(message: Message, content: Content, size: Size, receipt: Receipt | undefined) {
    this.event = message.event;
    this.from = message.from;
    this.seq = message.seq;
    this.bytes = size.bytes;
    this.weight = size.weight;
    this.content = content;
    this.receipt = receipt;
  }

  /** Tells the one who has published it, or else the link's `onError`. */
  fail(receiver: Receiver, error: BridgeError): void {
    if (this.receipt) this.receipt.fail(error);
    else receiver.report(error);
  }
}

/** A linked list, so that all but `takeAll` takes a constant time. */
export class Outbox<Content> {
  readonly #load = new Load();
  #first: Parcel<Content> | undefined;
  #last: Parcel<Content> | undefined;
  #size = 0;

  get size(): number {
    return this.#size;
  }

  get isFull(): boolean {
    return this.#load.isFull;
  }

  *[Symbol.iterator](): Generator<Parcel<Content>> {
    for (let parcel = this.#first; parcel; parcel = parcel.next) yield parcel;
  }

  add(parcel: Parcel<Content>): void {
    parcel.outbox = this;
    parcel.previous = this.#last;
    if (this.#last) this.#last.next = parcel;
    else this.#first = parcel;
    this.#last = parcel;
    this.#size++;
    this.#load.add(parcel);
  }

  /** Returns whether it was here. */
  remove(parcel: Parcel<Content>): boolean {
    if (parcel.outbox !== this) return false;
    const { previous, next, flushed } = parcel;
    if (previous) previous.next = next;
    else this.#first = next;
    if (next) next.previous = previous;
    else this.#last = previous;
    parcel.outbox = undefined;
    parcel.previous = undefined;
    parcel.next = undefined;
    parcel.flushed = undefined;
    this.#size--;
    this.#load.remove(parcel);
    if (flushed) passOnWait(flushed, previous);
    return true;
  }

  /** Removes all but the oldest `kept`, and returns them in their order. */
  takeAll(kept = 0): Parcel<Content>[] {
    const taken = [...this].slice(kept);
    for (const parcel of taken) this.remove(parcel);
    return taken;
  }

  /** Resolves when all that is here now has left. */
  caughtUp(): Promise<void> {
    if (!this.#last) return Promise.resolve();
    this.#last.flushed ??= deferred();
    return this.#last.flushed.promise;
  }

  /** Rejects all of those waits. */
  failWaits(error: unknown): void {
    for (const { flushed } of this) flushed?.reject(error);
  }
}

/** The wait behind a parcel that has left goes on for those ahead of it. */
function passOnWait(flushed: Deferred, previous: Parcel<unknown> | undefined): void {
  if (!previous) flushed.resolve();
  else if (previous.flushed) previous.flushed.promise.then(flushed.resolve, flushed.reject);
  else previous.flushed = flushed;
}
