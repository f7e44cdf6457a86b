// The entries that a member holds, on their way through the listeners. It knows nothing of connections.
import type { Message } from '../../../types/bridge.js';
import { bridgeError } from '../../bridge/errors.js';
import { decodeMessage } from '../../bridge/message.js';
import type { OwnReceiver } from '../../bridge/transport.js';
import { Queue } from '../../tools/queue.js';
import { wasAbandoned } from '../abandoned.js';
import type { GroupSettings, StreamSettings } from '../settings.js';
import { Delivery, type Handout, isMalformed } from './delivery.js';
import { Isolation } from './isolation.js';
import { askRetryDelay } from './retry-delay.js';
import type { MemberWarnings } from './warnings.js';

const UNLISTED_LETTER =
  'it is a dead letter that was given back, and this member does not receive it';

interface QueuedEvent {
  delivery: Delivery;
  index: number;
  /** Is told when the listeners are through with all of the delivery's events. */
  onSettled(delivery: Delivery): void;
}

export class DeliveryQueue {
  readonly isolation: Isolation;
  isStopped = false;
  readonly #waiting = new Queue<QueuedEvent>();
  #running = 0;
  readonly #group: GroupSettings;
  readonly #receiver: OwnReceiver;
  readonly #warnings: MemberWarnings;
  readonly #decode: (payload: Buffer) => Message;
  readonly #onChange: () => void;

  constructor(
    { group, codec }: StreamSettings,
    receiver: OwnReceiver,
    warnings: MemberWarnings,
    onChange: () => void,
  ) {
    this.isolation = new Isolation(group!.lease);
    this.#group = group!;
    this.#receiver = receiver;
    this.#warnings = warnings;
    this.#decode = (payload) => decodeMessage(payload, codec.deserialize, receiver.maxBytes);
    this.#onChange = onChange;
  }

  get isIdle(): boolean {
    return !this.#running && !this.#waiting.size;
  }

  /** A member takes no more than it can start, so that the others get their share. */
  get room(): number {
    return this.isolation.holdsBack ? 0 : this.#places;
  }

  get takesSuspect(): boolean {
    return this.#places > 0 && this.isolation.admitsSuspect(this.isIdle);
  }

  get #places(): number {
    return this.isStopped ? 0 : Math.max(this.#freeSlots - this.#waiting.size, 0);
  }

  get #freeSlots(): number {
    return (this.#receiver.concurrency ?? 1) - this.#running;
  }

  add(handout: Handout, onSettled: QueuedEvent['onSettled']): void {
    const delivery = new Delivery(handout, this.#group.maxAttempts, this.#decode);
    const indexes = delivery.isSpent ? [] : delivery.inTurn;
    for (const index of indexes) this.#waiting.push({ delivery, index, onSettled });
    delivery.underWay = indexes.length;
    if (!indexes.length) onSettled(delivery);
    this.#startMore();
  }

  /** What has not started is handed back. */
  stop(): void {
    this.isStopped = true;
    this.#startMore();
  }

  #startMore(): void {
    while (this.#waiting.size && (this.isStopped || this.#freeSlots > 0)) {
      const queued = this.#waiting.shift()!;
      if (this.isStopped) this.#leave(queued);
      else void this.#hear(queued);
    }
  }

  async #hear(queued: QueuedEvent): Promise<void> {
    const { delivery, index } = queued;
    const { attempt, isSuspect, isGivenBack } = delivery.handout;
    const { receive, receiveAttempt = receive, report } = this.#receiver;
    this.#running++;
    if (isSuspect) this.isolation.noteRunning(true);
    let message: Message | undefined;
    let hearing: Promise<unknown[]> | unknown[] | undefined;
    try {
      message = delivery.messageAt(index);
      hearing = receiveAttempt(message, attempt);
      // The stream has events for others too, but a letter was given back for this group to do.
      if (!hearing && isGivenBack) throw bridgeError('UNHEARD', UNLISTED_LETTER, message);
      this.#warnings.noteEvent(message, !!hearing);
    } catch (error) {
      report(error);
      hearing = [error];
    }
    this.#noteOutcome(queued, message, (await hearing) ?? []);
    if (isSuspect) this.isolation.noteRunning(false);
    this.#running--;
    this.#leave(queued);
    this.#startMore();
    this.#onChange();
  }

  #noteOutcome(
    { delivery, index }: QueuedEvent,
    message: Message | undefined,
    failures: unknown[],
  ): void {
    if (!failures.length) return delivery.finish(index);
    // What a closing link has given up is handed back, as what has not started is.
    if (this.isStopped && wasAbandoned(failures)) return;
    const [error] = failures;
    const { attempt } = delivery.handout;
    const isFinal = delivery.isLastAttempt || isMalformed(error);
    const delay = isFinal
      ? undefined
      : askRetryDelay(this.#group, { attempt, error, message }, this.#receiver);
    delivery.failures.set(index, { error, delay });
  }

  #leave({ delivery, onSettled }: QueuedEvent): void {
    delivery.underWay--;
    if (!delivery.underWay) onSettled(delivery);
  }
}
