// Stores events in order: one entry for all that came in a tick, and one write at a time.
import type { BridgeError, Message } from '../../types/bridge.js';
import { assertFits, bridgeError, copying } from '../bridge/errors.js';
import { CLOSING_GRACE_MS, MAX_PENDING_BYTES } from '../bridge/limits.js';
import { randomId } from '../tools/random-id.js';
import { noop } from '../tools/values.js';
import type { Argument } from './clients/driver.js';
import { loss } from './losses.js';
import { replyCodeOf } from './replies.js';
import {
  append,
  type Batch,
  inspectStream,
  makeRoom,
  SENDER_TTL_SECONDS,
  senderKeyOf,
} from './scripts.js';
import { type Connection, Session } from './session.js';
import { WriteProgress } from './write-progress.js';

interface Pending {
  event: Message['event'];
  payload: Argument;
  bytes: number;
}

const MAX_BATCH_EVENTS = 1000;
/** Under the least that Redis's limits on a request can be set to. A larger event goes alone. */
const MAX_BATCH_BYTES = 2 ** 19;
/** Redis mostly refuses too large a request by dropping the connection, which may be chance. */
const TRIES_OF_LARGE_EVENT = 5;

export class Writer extends Session {
  readonly #sender = randomId();
  readonly #progress = new WriteProgress();
  /** Not yet stored, oldest first. The first of them may be in `#batch`. */
  readonly #pending: Pending[] = [];
  #pendingBytes = 0;
  /** A write with no reply yet. It may have been stored, so it can only be sent again as it is. */
  #batch: Batch | undefined;
  #batches = 0;
  /** The last batch that Redis has confirmed, and when. */
  #confirmed = { number: 0, at: 0 };
  /** Whether a failure now may be the fault of a large event, and how many have been. */
  #isSuspect = false;
  #suspectedFailures = 0;
  #connection: Connection | undefined;

  get pending(): number {
    return this.#pending.length;
  }

  override start(): Promise<void> {
    return super.start().catch((error) => {
      this.#abandon();
      throw error;
    });
  }

  add(message: Message): void {
    const { event } = message;
    const payload = copying(message, this.settings.codec.serialize);
    const bytes = Buffer.byteLength(payload);
    assertFits(bytes, this.receiver.maxBytes, event);
    const isFull = this.isDown && this.#pending.length >= this.settings.maxPending;
    if (isFull || this.#pendingBytes > MAX_PENDING_BYTES) throw overflow(event);
    this.#pending.push({ event, payload, bytes });
    this.#pendingBytes += bytes;
    this.#progress.start();
    this.wake();
  }

  protected async run(connection: Connection): Promise<void> {
    try {
      for (;;) await this.#checkAndWrite(connection);
    } catch (error) {
      if (replyCodeOf(error) === 'OOM') await makeRoom(connection, this.settings.maxLength);
      throw error;
    }
  }

  /** Goes on until it has been idle for a while. */
  async #checkAndWrite(connection: Connection): Promise<void> {
    const { stored, refusal } = await inspectStream(connection, this.#sender);
    if (/READONLY/.test(refusal)) throw new Error(refusal);
    this.#checkStored(stored);
    this.#connection = connection;
    do {
      while (this.#pending.length) {
        this.#batch ??= this.#nextBatch();
        const batch = this.#batch;
        this.#isSuspect = !refusal && this.#pending[0].bytes > MAX_BATCH_BYTES;
        this.#checkStored(await append(connection, this.settings.maxLength, batch));
        this.#confirmed = { number: batch.number, at: performance.now() };
        this.#finishBatch();
        this.succeeded();
      }
      this.succeeded();
    } while (await connection.sleep());
  }

  /** A replica that has taken over may lack what its master confirmed. */
  #checkStored(stored: number): void {
    const { number, at } = this.#confirmed;
    // The sender's key expires, and by a clock that is not ours.
    if (stored >= number || performance.now() - at > 0.9 * 1000 * SENDER_TTL_SECONDS) return;
    this.#confirmed.number = 0;
    this.receiver.report(loss('unstored', this.settings));
  }

  #finishBatch(): Pending[] {
    const finished = this.#remove(0, this.#batch!.payloads.length);
    this.#batch = undefined;
    this.#isSuspect = false;
    this.#suspectedFailures = 0;
    this.#progress.finish(finished.length);
    return finished;
  }

  protected override onFailure(error: unknown): boolean {
    this.#connection = undefined;
    const isEventsFault = this.#blameEvent(error);
    if (!isEventsFault) this.#keepToMaxPending();
    return isEventsFault;
  }

  /** Gives up a large event that Redis will not take, so that the others get through. */
  #blameEvent(error: unknown): boolean {
    const isCertain = /Protocol error/.test(Object(error).message);
    const mayBeTooLarge = isCertain || [undefined, 'OOM'].includes(replyCodeOf(error));
    const isBlamed = this.#isSuspect && !this.ended && mayBeTooLarge;
    this.#isSuspect = false;
    if (!isBlamed) return false;
    this.#suspectedFailures++;
    if (isCertain || this.#suspectedFailures === TRIES_OF_LARGE_EVENT) {
      const [{ event, bytes }] = this.#finishBatch();
      const reason = `Redis does not take its ${bytes} bytes (${(error as Error).message})`;
      this.receiver.report(bridgeError('NOT_SENT', reason, event));
    }
    return true;
  }

  /** What was taken in before the outage showed is held to the limit too. */
  #keepToMaxPending(): void {
    const kept = Math.max(this.settings.maxPending, this.#batch?.payloads.length ?? 0);
    const refused = this.#remove(kept, Infinity);
    this.#progress.cancel(refused.length);
    for (const { event } of refused) this.receiver.report(overflow(event));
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
    const connection = this.#connection;
    const removal = connection?.send(['DEL', senderKeyOf(connection.keys, this.#sender)]);
    await new Promise((resolve) => {
      setTimeout(resolve, 500).unref();
      Promise.resolve(removal).then(resolve, resolve);
    });
    clearInterval(watch);
    this.#stop();
  }

  #stop(): void {
    this.end();
    this.#abandon();
  }

  #abandon(): void {
    const reason = 'the link closed before Redis confirmed it';
    for (const { event } of this.#remove(0, Infinity))
      this.receiver.report(bridgeError('NOT_SENT', reason, event));
    this.#progress.fail(bridgeError('NOT_SENT', reason));
  }

  #nextBatch(): Batch {
    // A batch cannot be cut short later, so it must not hold more than may wait.
    const most = Math.min(MAX_BATCH_EVENTS, this.settings.maxPending);
    const payloads: Argument[] = [];
    let total = 0;
    for (const { payload, bytes } of this.#pending) {
      total += bytes;
      if (payloads.length && (payloads.length >= most || total > MAX_BATCH_BYTES)) break;
      payloads.push(payload);
    }
    this.#batches++;
    return { sender: this.#sender, number: this.#batches, payloads };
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
