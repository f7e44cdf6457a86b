// The latest events that a link has written, by number, since word may come that nobody heard them.
import type { Receiver } from '../../../types/bridge.js';
import { Queue } from '../../tools/queue.js';
import { bridgeError, type Subject } from '../errors.js';
import type { Parcel } from '../outbox.js';
import type { Receipt } from '../transport.js';

/** Of more events than this that go unheard at once, the older ones are reported by their count. */
const LOGGED_EVENTS = 4096;

export class SentLog {
  /** The number of the latest. */
  count = 0;
  readonly #subjects: (Subject | undefined)[] = [];
  /** The published ones that are not yet confirmed, oldest first. */
  readonly #published = new Queue<{ number: number; subject: Subject; receipt: Receipt }>();

  /** Returns the event's number. */
  add({ event, from, seq, receipt }: Parcel<unknown>): number {
    const subject = { event, from, seq };
    this.#subjects[this.count % LOGGED_EVENTS] = subject;
    this.count++;
    if (receipt) this.#published.push({ number: this.count, subject, receipt });
    return this.count;
  }

  /** Forgets an event that has been reported already. */
  strike(number: number): void {
    this.#subjects[(number - 1) % LOGGED_EVENTS] = undefined;
  }

  confirmUpTo(last: number): void {
    while (this.#published.first && this.#published.first.number <= last)
      this.#published.shift()!.receipt.confirm();
  }

  /** Reports the events from `first` to `last`. All ahead of them have been heard. */
  reportUnheard(first: number, last: number, reason: string, receiver: Receiver): void {
    this.confirmUpTo(first - 1);
    // A report may emit, and so write over the log.
    const logged = [...this.#subjects];
    const oldestLogged = this.count - LOGGED_EVENTS + 1;
    let unlogged = 0;
    for (let number = first; number <= last; number++) {
      const subject = logged[(number - 1) % LOGGED_EVENTS];
      if (this.#published.first?.number === number) {
        const published = this.#published.shift()!;
        published.receipt.fail(bridgeError('NOT_SENT', reason, published.subject));
      } else if (number < oldestLogged) unlogged++;
      else if (subject) receiver.report(bridgeError('NOT_SENT', reason, subject));
    }
    if (unlogged) receiver.report(bridgeError('NOT_SENT', `nor were ${unlogged} more: ${reason}`));
  }
}
