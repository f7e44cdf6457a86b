// The form in which an event travels.
import type { Message } from '../../types/bridge.js';
import { bridgeError } from './errors.js';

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
