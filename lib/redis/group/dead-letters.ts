// Moves the events that have used up their attempts to the group's dead-letter stream.
import type { Message, Receiver } from '../../../types/bridge.js';
import { bridgeError } from '../../bridge/errors.js';
import { describeFailure } from '../../tools/errors.js';
import { setOwn } from '../../tools/values.js';
import { isRefusal, replyCodeOf } from '../replies.js';
import type { Connection } from '../session.js';
import type { StreamSettings } from '../settings.js';
import type { Delivery } from './delivery.js';
import { type Burial, bury } from './scripts/bury.js';

type EntryHolder = Pick<Burial, 'lane' | 'member'>;

export class DeadLetterWriter {
  readonly #holder: EntryHolder;
  readonly #settings: StreamSettings;
  readonly #receiver: Receiver;
  /** What Redis has refused the latest letter with. Each cause is reported once. */
  #refusal: string | undefined;

  constructor(holder: EntryHolder, settings: StreamSettings, receiver: Receiver) {
    this.#holder = holder;
    this.#settings = settings;
    this.#receiver = receiver;
  }

  /** If Redis refuses, the delivery stays unfinished, and comes back for another try at this. */
  async add(connection: Connection, delivery: Delivery): Promise<void> {
    const { name, deadLetters } = this.#settings.group!;
    const { handout, hopeless, wasSentOff } = delivery;
    const letters = hopeless.map((index) => delivery.letterAt(index));
    const done = delivery.marks(hopeless);
    const burial = { ...this.#holder, id: handout.id, done, deadLetters, letters };
    delivery.wasSentOff = true;
    try {
      const isBuried = await bury(connection, name, burial);
      if (!isBuried && !wasSentOff) return;
    } catch (error) {
      return this.#noteRefusal(error);
    }
    this.#refusal = undefined;
    for (const index of hopeless) this.#report(delivery, index);
  }

  #noteRefusal(error: unknown): void {
    const code = replyCodeOf(error);
    if (code !== 'OOM' && !isRefusal(error, this.#settings.driver.topology)) throw error;
    if (code !== this.#refusal) this.#receiver.report(error);
    this.#refusal = code;
  }

  #report(delivery: Delivery, index: number): void {
    const cause = delivery.errorAt(index);
    const reason = `${describeFailure(cause)}. It is now in ${this.#settings.group!.deadLetterKey}`;
    const error = bridgeError('DEAD_LETTER', reason, readableMessageAt(delivery, index));
    if (delivery.failures.has(index)) setOwn(error, 'cause', cause, false);
    delivery.finish(index);
    this.#receiver.report(error);
  }
}

function readableMessageAt(delivery: Delivery, index: number): Message | undefined {
  try {
    return delivery.messageAt(index);
  } catch {
    return undefined;
  }
}
