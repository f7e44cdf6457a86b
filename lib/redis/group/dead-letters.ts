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

/** If Redis refuses, the delivery stays unfinished, and comes back for another try at this. */
export async function moveToDeadLetters(
  connection: Connection,
  holder: Pick<Burial, 'lane' | 'member'>,
  delivery: Delivery,
  { group, driver }: StreamSettings,
  receiver: Receiver,
): Promise<void> {
  const { name, deadLetterKey, deadLetters } = group!;
  const { handout, hopeless, wasSentOff } = delivery;
  const letters = hopeless.map((index) => delivery.letterAt(index));
  const burial = {
    ...holder,
    id: handout.id,
    done: delivery.marks(hopeless),
    deadLetters,
    letters,
  };
  delivery.wasSentOff = true;
  try {
    const isBuried = await bury(connection, name, burial);
    if (!isBuried && !wasSentOff) return;
  } catch (error) {
    if (replyCodeOf(error) !== 'OOM' && !isRefusal(error, driver.topology)) throw error;
    return receiver.report(error);
  }
  for (const index of hopeless) {
    const cause = delivery.errorAt(index);
    const reason = `${describeFailure(cause)}. It is now in ${deadLetterKey}`;
    const error = bridgeError('DEAD_LETTER', reason, readableMessageAt(delivery, index));
    if (delivery.failures.has(index)) setOwn(error, 'cause', cause, false);
    delivery.finish(index);
    receiver.report(error);
  }
}

function readableMessageAt(delivery: Delivery, index: number): Message | undefined {
  try {
    return delivery.messageAt(index);
  } catch {
    return undefined;
  }
}
