// The size limit, on channels that do not say how large a message is.
import type { Message, Receiver } from '../../types/bridge.js';
import { assertFits } from './errors.js';
import { isForLink } from './message.js';

/** About how many bytes a structured clone takes. */
export function estimateSize(args: unknown): number {
  // A set's loop takes in what is added on the way, and each object once.
  const objects = new Set<object>();
  let bytes = 0;
  function count(value: unknown): void {
    bytes += typeof value === 'string' ? value.length + 2 : 4;
    if (typeof value === 'object' && value) objects.add(value);
  }
  count(args);
  for (const value of objects) {
    if (Array.isArray(value) || value instanceof Set) value.forEach(count);
    else if (ArrayBuffer.isView(value) || value instanceof ArrayBuffer) bytes += value.byteLength;
    else if (value instanceof Map) value.forEach((item, key) => [key, item].forEach(count));
    else if (value instanceof Error) [value.message, value.cause].forEach(count);
    else {
      for (const key of Object.keys(value)) {
        bytes += key.length;
        count((value as Record<string, unknown>)[key]);
      }
    }
  }
  return bytes;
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
