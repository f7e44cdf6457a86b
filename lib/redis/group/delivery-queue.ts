// The entries that a member holds, on their way through the listeners. It knows nothing of connections.
import { decodeMessage } from '../../bridge/message.js';
import type { OwnReceiver } from '../../bridge/transport.js';
import { Queue } from '../../tools/queue.js';
import { wasAbandoned } from '../abandoned.js';
import type { StreamSettings } from '../settings.js';
import { Delivery } from './delivery.js';
import type { HandedOut } from './scripts.js';

export class DeliveryQueue {
  /** Until Redis has been told what became of them. */
  readonly held = new Map<string, Delivery>();
  /** Those that the listeners are through with. */
  readonly settled: Delivery[] = [];
  isStopped = false;
  readonly #waiting = new Queue<[Delivery, index: number]>();
  #running = 0;
  readonly #settings: StreamSettings;
  readonly #receiver: OwnReceiver;
  readonly #onChange: () => void;

  constructor(settings: StreamSettings, receiver: OwnReceiver, onChange: () => void) {
    this.#settings = settings;
    this.#receiver = receiver;
    this.#onChange = onChange;
  }

  /** A member takes no more than it can start, so that the others get their share. */
  get room(): number {
    return this.isStopped ? 0 : Math.max(this.#freeSlots - this.#waiting.size, 0);
  }

  get #freeSlots(): number {
    return (this.#receiver.concurrency ?? 1) - this.#running;
  }

  take(entries: HandedOut[]): void {
    const { codec, group } = this.#settings;
    const decode = (payload: Buffer) =>
      decodeMessage(payload, codec.deserialize, this.#receiver.maxBytes);
    for (const delivery of entries.map((entry) => new Delivery(entry, decode))) {
      // It may have been claimed from us and come back, while our listeners are still at it.
      if (this.held.has(delivery.id)) continue;
      this.held.set(delivery.id, delivery);
      const indexes = delivery.attempts > group!.maxAttempts ? [] : [...delivery.left];
      for (const index of indexes) this.#waiting.push([delivery, index]);
      delivery.underWay = indexes.length;
      if (!indexes.length) this.settled.push(delivery);
    }
    this.#startMore();
  }

  /** What has not started is handed back. */
  stop(): void {
    this.isStopped = true;
    this.#startMore();
  }

  #startMore(): void {
    while (this.#waiting.size && (this.isStopped || this.#freeSlots > 0)) {
      const [delivery, index] = this.#waiting.shift()!;
      if (this.isStopped) this.#leave(delivery);
      else void this.#hear(delivery, index);
    }
  }

  async #hear(delivery: Delivery, index: number): Promise<void> {
    this.#running++;
    const failures = await this.#failuresOf(delivery, index);
    if (!failures?.length) delivery.left.delete(index);
    // What a closing link has given up is handed back, as what has not started is.
    else if (!(this.isStopped && wasAbandoned(failures))) delivery.failures.set(index, failures[0]);
    this.#running--;
    this.#leave(delivery);
    this.#startMore();
    this.#onChange();
  }

  #failuresOf(delivery: Delivery, index: number): Promise<unknown[]> | unknown[] | undefined {
    const { receive, receiveAttempt = receive, report } = this.#receiver;
    try {
      return receiveAttempt(delivery.messageAt(index), delivery.attempts);
    } catch (error) {
      report(error);
      return [error];
    }
  }

  #leave(delivery: Delivery): void {
    delivery.underWay--;
    if (!delivery.underWay) this.settled.push(delivery);
  }
}
