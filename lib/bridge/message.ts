// The form in which an event travels.
import type { Message } from '../../types/bridge.js';
import { asBridgeError, assertFits, bridgeError } from './errors.js';
import { MAX_ARGS } from './limits.js';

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
  const { from, seq, event, args, via = [] } = value as Message;
  const isNamed = typeof event === 'string' || typeof event === 'number';
  const malformed = (reason: string) =>
    bridgeError('MALFORMED', reason, isNamed ? { event } : undefined);
  if (!isNamed || typeof from !== 'string' || !Number.isSafeInteger(seq) || !Array.isArray(args))
    throw malformed('it needs from, seq, event and args');
  if (args.length > MAX_ARGS) throw malformed(`it has over ${MAX_ARGS} args`);
  if (!Array.isArray(via) || via.length > MAX_ARGS)
    throw malformed('its via is no list of emitters');
  return value as Message;
}

/** What marks a link's traffic on a port or a process. A link of another name, or of 1.1, ignores it. */
export function tagOf(name: string | undefined): string {
  return name === undefined ? 'emitpipe' : `emitpipe:${name}`;
}

/** The message in these bytes. It throws a bridge's error if there is none. */
export function decodeMessage<Bytes extends Uint8Array>(
  bytes: Bytes,
  decode: (bytes: Bytes) => unknown,
  maxBytes: number,
): Message {
  assertFits(bytes.length, maxBytes);
  try {
    return readMessage(Object(decode(bytes)));
  } catch (error) {
    throw asBridgeError('MALFORMED', error);
  }
}
