// The form in which an event travels.
import type { Message, Receiver } from '../../types/bridge.js';
import { assertFits, bridgeError } from './errors.js';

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

/** About how many bytes a structured clone takes, for channels that do not say. */
export function estimateSize(args: unknown): number {
  const pending = [args];
  let visited: Set<unknown> | undefined;
  let bytes = 0;
  while (pending.length) {
    const value = pending.pop();
    if (typeof value !== 'object' || value === null)
      bytes += typeof value === 'string' ? value.length + 2 : 4;
    else if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) bytes += value.byteLength;
    else if (!visited?.has(value)) {
      // Most events have only primitive args, and so need no set.
      if (bytes) (visited ??= new Set()).add(value);
      bytes += 2;
      for (const part of partsOf(value)) pending.push(part);
    }
  }
  return bytes;
}

function partsOf(value: object): Iterable<unknown> {
  if (value instanceof Map || value instanceof Set) return value;
  if (value instanceof Error) return [value.message, value.cause];
  return Array.isArray(value)
    ? Object.values(value)
    : [...Object.keys(value), ...Object.values(value)];
}

/** The receiver, behind a check of each message's estimated size. */
export function withSizeCheck(receiver: Receiver): Receiver {
  function receive(message: unknown): void {
    if (!isForLink(message)) return;
    const { args, event } = message as Message;
    try {
      assertFits(
        estimateSize(args),
        receiver.maxBytes,
        typeof event === 'string' ? event : undefined,
      );
    } catch (error) {
      return receiver.report(error);
    }
    receiver.receive(message);
  }
  return { ...receiver, receive };
}
