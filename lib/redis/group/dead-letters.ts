// Moves the events that have used up their attempts to the group's dead-letter stream.
import type { Message, Receiver } from '../../../types/bridge.js';
import { bridgeError } from '../../bridge/errors.js';
import { setOwn } from '../../tools/values.js';
import { isRefusal, replyCodeOf } from '../replies.js';
import type { Connection } from '../session.js';
import type { StreamSettings } from '../settings.js';
import type { Delivery } from './delivery.js';
import { bury } from './scripts.js';

/** If Redis refuses, the delivery stays unfinished, and comes back for another try at this. */
export async function moveToDeadLetters(
  connection: Connection,
  member: string,
  delivery: Delivery,
  { group, driver }: StreamSettings,
  receiver: Receiver,
): Promise<void> {
  const { name, deadLetterKey } = group!;
  const { id, left, wasSentOff } = delivery;
  const letters = [...left].map((index) => delivery.letterAt(index));
  const deadLetters = driver.prefix + deadLetterKey;
  delivery.wasSentOff = true;
  try {
    const isBuried = await bury(connection, name, { member, id, deadLetters, letters });
    if (!isBuried && !wasSentOff) return;
  } catch (error) {
    if (replyCodeOf(error) !== 'OOM' && !isRefusal(error, driver.topology)) throw error;
    return receiver.report(error);
  }
  for (const index of left) {
    const reason = `${delivery.reasonAt(index)}. It is now in ${deadLetterKey}`;
    const error = bridgeError('DEAD_LETTER', reason, readableMessageAt(delivery, index));
    if (delivery.failures.has(index)) setOwn(error, 'cause', delivery.failures.get(index), false);
    receiver.report(error);
  }
  left.clear();
}

function readableMessageAt(delivery: Delivery, index: number): Message | undefined {
  try {
    return delivery.messageAt(index);
  } catch {
    return undefined;
  }
}
