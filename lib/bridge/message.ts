// The form in which an event travels.
import type { Message, Receiver } from '../../types/bridge.js';
import { asBridgeError, assertFits, bridgeError } from './errors.js';

export const FORMAT = 1;

/** Whether this is meant for a link, and no other traffic on the same channel. */
export function isForLink(value: unknown): value is { emitpipe: unknown } {
  return (value as Partial<Message> | undefined)?.emitpipe !== undefined;
}

export function assertFormat(format: unknown): void {
  if (format === FORMAT) return;
  if (typeof format !== 'number' || !(format > FORMAT))
    throw bridgeError('MALFORMED', 'it has no version');
  throw bridgeError('NEWER_FORMAT', `it is ${format}, and this emitpipe reads ${FORMAT}`);
}

export function readMessage(value: { emitpipe: unknown }): Message {
  assertFormat(value.emitpipe);
  const { from, seq, event, args } = value as Message;
  const isNamed = typeof event === 'string' || typeof event === 'number';
  if (isNamed && typeof from === 'string' && Number.isSafeInteger(seq) && Array.isArray(args))
    return value as Message;
  throw bridgeError('MALFORMED', 'it needs from, seq, event and args', isNamed ? event : undefined);
}

/** Hands a link a message that came as bytes, or else the reason why it cannot be read. */
export function receiveBytes<Bytes extends Uint8Array>(
  receiver: Receiver,
  bytes: Bytes,
  decode: (bytes: Bytes) => unknown,
) {
  try {
    assertFits(bytes.length, receiver.maxBytes);
    receiver.receive(readMessage(Object(decode(bytes))));
  } catch (error) {
    receiver.report(asBridgeError('MALFORMED', error));
  }
}
