// Moves the events that have used up their attempts to the group's dead-letter stream.
import type { Message, Receiver } from '../../../types/bridge.js';
import { bridgeError } from '../../bridge/errors.js';
import { setOwn } from '../../tools/values.js';
import { isRefusal, replyCodeOf } from '../replies.js';
import type { Connection } from '../session.js';
import type { StreamSettings } from '../settings.js';
import type { Delivery } from './delivery.js';
import { bury } from './scripts.js';

export class DeadLetters {
  readonly #settings: StreamSettings;
  readonly #receiver: Receiver;
  readonly #member: string;

  constructor(settings: StreamSettings, receiver: Receiver, member: string) {
    this.#settings = settings;
    this.#receiver = receiver;
    this.#member = member;
  }

  /** If Redis refuses, the delivery stays unfinished, and comes back for another try at this. */
  async add(connection: Connection, delivery: Delivery): Promise<void> {
    const { name, deadLetterKey } = this.#settings.group!;
    const { id, left, wasSentOff } = delivery;
    const letters = [...left].map((index) => delivery.letterAt(index));
    const deadLetters = this.#settings.driver.prefix + deadLetterKey;
    delivery.wasSentOff = true;
    try {
      const isBuried = await bury(connection, name, {
        member: this.#member,
        id,
        deadLetters,
        letters,
      });
      if (!isBuried && !wasSentOff) return;
    } catch (error) {
      if (replyCodeOf(error) !== 'OOM' && !isRefusal(error, this.#settings.driver.topology))
        throw error;
      return this.#receiver.report(error);
    }
    for (const index of left) {
      const reason = `${delivery.reasonAt(index)}. It is now in ${deadLetterKey}`;
      const error = bridgeError('DEAD_LETTER', reason, this.#eventAt(delivery, index));
      if (delivery.failures.has(index)) setOwn(error, 'cause', delivery.failures.get(index), false);
      this.#receiver.report(error);
    }
    left.clear();
  }

  #eventAt(delivery: Delivery, index: number): Message['event'] | undefined {
    try {
      return delivery.messageAt(index, this.#settings, this.#receiver.maxBytes).event;
    } catch {
      return undefined;
    }
  }
}
