// Stores events in order: one entry for all that came in a tick, and one write at a time.
import type { BridgeError, Message, Receiver } from '../../types/bridge.js';
import { assertFits, bridgeError, copying } from '../bridge/errors.js';
import { CLOSING_GRACE_MS, MAX_PENDING_BYTES } from '../bridge/limits.js';
import { randomId } from '../tools/random-id.js';
import { noop } from '../tools/values.js';
import type { Argument } from './clients.js';
import { append, type Batch, inspectStream, senderKeyOf } from './scripts.js';
import { type Send, Session, type Work } from './session.js';
import type { StreamSettings } from './settings.js';
import { WriteProgress } from './write-progress.js';

interface Pending {
  event: Message['event'];
  payload: Argument;
  bytes: number;
}

const MAX_BATCH_EVENTS = 1000;
const MAX_BATCH_BYTES = 2 ** 20;

export class Writer implements Work {
  readonly #settings: StreamSettings;
  readonly #receiver: Receiver;
  readonly #session: Session;
  readonly #sender = randomId();
  readonly #progress = new WriteProgress();
  /** Not yet stored, oldest first. The first of them may be in `#batch`. */
  readonly #pending: Pending[] = [];
  #pendingBytes = 0;
  /** A write with no reply yet. It may have been stored, so it can only be sent again as it is. */
  #batch: Batch | undefined;
  #batches = 0;
  #wake: () => void = noop;
  #send: Send | undefined;

  constructor(settings: StreamSettings, receiver: Receiver) {
    this.#settings = settings;
    this.#receiver = receiver;
    this.#session = new Session(settings.dial, receiver.report);
  }

  start(): Promise<void> {
    return this.#session.start(this);
  }

  add(message: Message): void {
    const { event } = message;
    const payload = copying(message, this.#settings.codec.serialize);
    const bytes = Buffer.byteLength(payload);
    assertFits(bytes, this.#receiver.maxBytes, event);
    const isFull = this.#session.isDown && this.#pending.length >= this.#settings.maxPending;
    if (isFull || this.#pendingBytes > MAX_PENDING_BYTES) throw overflow(event);
    this.#pending.push({ event, payload, bytes });
    this.#pendingBytes += bytes;
    this.#progress.start();
    this.#wake();
  }

  async run(send: Send): Promise<void> {
    const { key, maxLength } = this.#settings;
    await inspectStream(send, key);
    this.#send = send;
    for (;;) {
      if (this.#pending.length) {
        await append(send, key, maxLength, (this.#batch ??= this.#nextBatch()));
        this.#progress.finish(this.#remove(0, this.#batch.payloads.length).length);
        this.#batch = undefined;
      }
      this.#session.succeeded();
      // After a failure nobody wakes this, and the next connection's run takes over.
      if (!this.#pending.length) await this.#idle();
    }
  }

  /** What was taken in before the outage showed is held to the limit too. */
  onFailure(): void {
    this.#wake = noop;
    this.#send = undefined;
    if (this.#session.ended) return this.#abandon();
    const refused = this.#remove(
      Math.max(this.#settings.maxPending, this.#batch?.payloads.length ?? 0),
      Infinity,
    );
    this.#progress.cancel(refused.length);
    for (const { event } of refused) this.#receiver.report(overflow(event));
  }

  flush(): Promise<void> {
    return this.#progress.caughtUp();
  }

  /** Stores what is left, unless Redis takes none of it for a while. */
  async close(): Promise<void> {
    let left = this.#pending.length;
    const watch = setInterval(() => {
      if (this.#pending.length === left) this.#stop();
      left = this.#pending.length;
    }, CLOSING_GRACE_MS);
    // Each event that is given up has been reported.
    await this.flush().catch(noop);
    // The key expires anyway, so this is worth no more than a moment.
    const removal = this.#send?.(['DEL', senderKeyOf(this.#settings.key, this.#sender)]);
    await new Promise((resolve) => {
      setTimeout(resolve, 500).unref();
      Promise.resolve(removal).then(resolve, resolve);
    });
    clearInterval(watch);
    this.#stop();
  }

  #stop(): void {
    this.#session.end();
    this.#abandon();
  }

  #abandon(): void {
    const reason = 'the link closed before Redis confirmed it';
    for (const { event } of this.#remove(0, Infinity))
      this.#receiver.report(bridgeError('NOT_SENT', reason, event));
    this.#progress.fail(bridgeError('NOT_SENT', reason));
  }

  #idle(): Promise<void> {
    return new Promise((resolve) => {
      this.#wake = () => {
        this.#wake = noop;
        resolve();
      };
    });
  }

  #nextBatch(): Batch {
    // A batch cannot be cut short later, so it must not hold more than may wait.
    const most = Math.min(MAX_BATCH_EVENTS, this.#settings.maxPending);
    const payloads: Argument[] = [];
    let total = 0;
    for (const { payload, bytes } of this.#pending) {
      if (payloads.push(payload) >= most || (total += bytes) >= MAX_BATCH_BYTES) break;
    }
    return { sender: this.#sender, number: ++this.#batches, payloads };
  }

  #remove(start: number, count: number): Pending[] {
    const removed = this.#pending.splice(start, count);
    for (const { bytes } of removed) this.#pendingBytes -= bytes;
    return removed;
  }
}

function overflow(event: Message['event']): BridgeError {
  return bridgeError('OVERFLOW', 'Redis is not taking events', event);
}
