// Stores events in order: one entry for all that came in a tick, and one write at a time.
import type { BridgeError, Message } from '../../types/bridge.js';
import { weightOfText } from '../bridge/args/survey.js';
import { assertFits, bridgeError, copying, type Subject } from '../bridge/errors.js';
import { CLOSING_GRACE_MS } from '../bridge/limits.js';
import { Outbox, Parcel } from '../bridge/outbox.js';
import { randomId } from '../tools/random-id.js';
import { noop } from '../tools/values.js';
import type { Argument } from './clients/driver.js';
import { loss } from './losses.js';
import { replyCodeOf } from './replies.js';
import { append, type Batch, inspectStream, SENDER_TTL_SECONDS, senderKeyOf } from './scripts.js';
import { type Connection, Session } from './session.js';
import { Trimmer } from './trimming/trimmer.js';

const MAX_BATCH_EVENTS = 1000;
/** Under the least that Redis's limits on a request can be set to. A larger event goes alone. */
const MAX_BATCH_BYTES = 2 ** 19;
/** Redis mostly refuses too large a request by dropping the connection, which may be chance. */
const TRIES_OF_LARGE_EVENT = 5;

export class Writer extends Session {
  readonly #sender = randomId();
  readonly #trimmer = new Trimmer(this.settings, this.receiver);
  /** Not yet stored, oldest first. The first of them may be in `#batch`. */
  readonly #pending = new Outbox<Argument>();
  /** A write with no reply yet. It may have been stored, so it can only be sent again as it is. */
  #batch: (Batch & { parcels: Set<Parcel<Argument>> }) | undefined;
  #batches = 0;
  /** The last batch that Redis has confirmed, and when. */
  #confirmed = { number: 0, at: 0 };
  /** Whether a failure now may be the fault of a large event, and how many have been. */
  #isSuspect = false;
  #suspectedFailures = 0;
  #connection: Connection | undefined;

  get pending(): number {
    return this.#pending.size;
  }

  override start(): Promise<void> {
    return super.start().catch((error) => {
      this.#abandon();
      throw error;
    });
  }

  add(message: Message): void {
    const payload = copying(message, this.settings.codec.serialize);
    const bytes = Buffer.byteLength(payload);
    assertFits(bytes, this.receiver.maxBytes, message);
    const isFull = this.isDown && this.#pending.size >= this.settings.maxPending;
    if (isFull || this.#pending.isFull) throw overflow(message);
    const weight = typeof payload === 'string' ? weightOfText(payload) : 0;
    const receipt = this.receiver.takeReceipt?.(message);
    const parcel = new Parcel(message, payload, { bytes, weight }, receipt);
    if (receipt)
      receipt.withdraw = () => !this.#batch?.parcels.has(parcel) && this.#pending.remove(parcel);
    this.#pending.add(parcel);
    this.wake();
  }

  protected async run(connection: Connection): Promise<void> {
    try {
      for (;;) await this.#checkAndWrite(connection);
    } catch (error) {
      if (replyCodeOf(error) === 'OOM') await this.#trimmer.makeRoom(connection);
      throw error;
    }
  }

  /** Goes on until it has been idle for a while. */
  async #checkAndWrite(connection: Connection): Promise<void> {
    const { stored, refusal } = await inspectStream(connection, this.#sender);
    if (/READONLY/.test(refusal)) throw new Error(refusal);
    this.#checkStored(stored);
    this.#connection = connection;
    await this.#trimmer.catchUp(connection);
    do {
      while (this.#pending.size) await this.#writeBatch(connection, refusal);
      this.succeeded();
    } while (await connection.sleep());
  }

  async #writeBatch(connection: Connection, refusal: string): Promise<void> {
    this.#batch ??= this.#nextBatch();
    const batch = this.#batch;
    const [oldest] = batch.parcels;
    const { kept } = this.settings.retention;
    this.#isSuspect = !refusal && oldest.bytes > MAX_BATCH_BYTES;
    const { stored, length } = await append(connection, batch, kept, this.#trimmer.lengthForWrites);
    this.#isSuspect = false;
    this.#checkStored(stored);
    this.#confirmed = { number: batch.number, at: performance.now() };
    // Ahead of the receipts, so that a `flush` ends only once a loss has been reported.
    if (this.#trimmer.isDueAfter(batch.parcels.size, length)) await this.#trimmer.trim(connection);
    for (const { receipt } of this.#finishBatch()) receipt?.confirm();
    this.succeeded();
  }

  /** A replica that has taken over may lack what its master confirmed. */
  #checkStored(stored: number): void {
    const { number, at } = this.#confirmed;
    // The sender's key expires, and by a clock that is not ours.
    if (stored >= number || performance.now() - at > 0.9 * 1000 * SENDER_TTL_SECONDS) return;
    this.#confirmed.number = 0;
    this.receiver.report(loss('unstored', this.settings));
  }

  #finishBatch(): Parcel<Argument>[] {
    const finished = [...this.#batch!.parcels];
    for (const parcel of finished) this.#pending.remove(parcel);
    this.#batch = undefined;
    this.#suspectedFailures = 0;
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
      const [parcel] = this.#finishBatch();
      const reason = `Redis does not take its ${parcel.bytes} bytes (${(error as Error).message})`;
      parcel.fail(this.receiver, bridgeError('NOT_SENT', reason, parcel));
    }
    return true;
  }

  /** What was taken in before the outage showed is held to the limit too. */
  #keepToMaxPending(): void {
    const kept = Math.max(this.settings.maxPending, this.#batch?.payloads.length ?? 0);
    for (const parcel of this.#pending.takeAll(kept)) parcel.fail(this.receiver, overflow(parcel));
  }

  flush(): Promise<void> {
    return this.#pending.caughtUp();
  }

  /** Stores what is left, unless Redis takes none of it for a while. */
  async close(): Promise<void> {
    let left = this.#pending.size;
    const watch = setInterval(() => {
      if (this.#pending.size === left) this.giveUp();
      left = this.#pending.size;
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
    this.giveUp();
  }

  giveUp(): void {
    this.end();
    this.#abandon();
  }

  #abandon(): void {
    const reason = 'the link closed before Redis confirmed it';
    this.#pending.failWaits(bridgeError('NOT_SENT', reason));
    for (const parcel of this.#pending.takeAll())
      parcel.fail(this.receiver, bridgeError('NOT_SENT', reason, parcel));
  }

  #nextBatch() {
    // A batch cannot be cut short later, so it must not hold more than may wait.
    const most = Math.min(MAX_BATCH_EVENTS, this.settings.maxPending);
    const parcels = new Set<Parcel<Argument>>();
    let total = 0;
    for (const parcel of this.#pending) {
      total += parcel.bytes;
      if (parcels.size && (parcels.size >= most || total > MAX_BATCH_BYTES)) break;
      parcels.add(parcel);
    }
    this.#batches++;
    const payloads = [...parcels].map(({ content }) => content);
    return { sender: this.#sender, number: this.#batches, payloads, parcels };
  }
}

function overflow(subject: Subject): BridgeError {
  return bridgeError('OVERFLOW', 'Redis is not taking events', subject);
}
