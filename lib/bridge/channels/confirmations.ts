// When a user's transport has handed a published event over: it is open, the event's `send` has
// finished, and so has a `flush` behind that.
import type { Transport } from '../../../types/bridge.js';
import { noop } from '../../tools/values.js';
import { bridgeError } from '../errors.js';
import type { Parcel } from '../outbox.js';

type Published = Parcel<undefined>;

export class Confirmations {
  readonly #transport: Transport;
  #opened: Promise<unknown> | undefined;
  #isOpen = false;
  #hasEnded = false;
  /** The latest failure that the transport has reported. Each report makes a new object. */
  #reported: { error: unknown } | undefined;
  readonly #unconfirmed = new Set<Published>();
  #nextFlush: Promise<unknown> | undefined;

  constructor(transport: Transport) {
    this.#transport = transport;
  }

  awaitOpening(opened: Promise<unknown> | undefined): void {
    this.#isOpen = !opened;
    this.#opened = opened?.then(() => {
      this.#isOpen = true;
    });
    this.#opened?.catch(noop);
  }

  noteFailure(error: unknown): void {
    this.#reported = { error };
  }

  noteEnd(): void {
    this.#hasEnded = true;
  }

  /** Taken ahead of a call, to see afterwards whether the transport has reported a failure during it. */
  mark(): unknown {
    return this.#reported;
  }

  /** `mark` is from ahead of the event's `send`, and `sent` follows the promise that it gave. */
  add(parcel: Published, mark: unknown, sent: Promise<unknown> | undefined): void {
    this.#unconfirmed.add(parcel);
    this.#handOver(mark, sent).then(
      () => this.#decide(parcel),
      (error) => this.#decide(parcel, { error }),
    );
  }

  /** The last flush decides all that is left, since an earlier one may wait for ever. */
  async flushForClosing(flush: () => unknown, sent: Promise<void>): Promise<void> {
    const mark = this.mark();
    const isEarly = !this.#isOpen || [...this.#unconfirmed].some(({ outbox }) => outbox);
    await Promise.all([flush(), sent]);
    if (!this.#unconfirmed.size || !this.#isOpen) return;
    if (isEarly) await flush();
    if (mark === this.#reported) for (const parcel of this.#unconfirmed) this.#decide(parcel);
  }

  async #handOver(mark: unknown, sent: Promise<unknown> | undefined) {
    this.#assertQuietSince(mark);
    if (this.#hasEnded) throw new Error('the channel has ended');
    if (!this.#isOpen) await this.#opened;
    if (!this.#transport.flush) return sent;
    // A send may wait for a flush, or may only have queued the event by the time that it resolves.
    await Promise.all([sent, this.#flushSoon()]);
    if (sent) await this.#flushSoon();
  }

  /** The events of one tick share a flush. */
  #flushSoon(): Promise<unknown> {
    this.#nextFlush ??= Promise.resolve().then(async () => {
      this.#nextFlush = undefined;
      const mark = this.mark();
      await this.#transport.flush!({ closing: false });
      this.#assertQuietSince(mark);
    });
    return this.#nextFlush;
  }

  /** A transport that reports a failure, where it could have thrown, does not say which event that cost. */
  #assertQuietSince(mark: unknown): void {
    if (mark !== this.#reported) throw this.#reported!.error;
  }

  #decide(parcel: Published, failure?: { error: unknown }): void {
    if (!this.#unconfirmed.delete(parcel)) return;
    if (failure) parcel.receipt!.fail(bridgeError('NOT_SENT', failure.error, parcel));
    else parcel.receipt!.confirm();
  }
}
