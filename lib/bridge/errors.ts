// What a link hands to `onError`.
import type { BridgeError, Message } from '../../types/bridge.js';
import { logFailure } from '../platform/inspect.js';
import { describeFailure } from '../tools/errors.js';
import { isThenable } from '../tools/values.js';

const SUMMARIES = {
  CONNECTION: 'The channel failed',
  DEAD_LETTER: 'An event was given up',
  LISTENER: 'A listener threw on a received event',
  LOST: 'Events were lost',
  MALFORMED: 'A message is malformed',
  NEWER_FORMAT: 'A message is of a newer format',
  NOT_SENT: 'An event was not sent',
  OVERFLOW: 'Too much is waiting to be sent',
  TOO_LARGE: 'A message is over the size limit',
  UNCOPYABLE: 'An event cannot be copied',
};

export type Fault = keyof typeof SUMMARIES;

type Event = Message['event'];

/** `reason` is a text, or the error behind this one. */
export function bridgeError(fault: Fault, reason: unknown, event?: Event): BridgeError {
  const isText = typeof reason === 'string';
  const detail = isText ? reason : describeFailure(reason);
  const concerning = event === undefined ? '' : ` ('${event}')`;
  const message = `${SUMMARIES[fault]}${concerning}: ${detail}`;
  const error = new Error(message, isText ? {} : { cause: reason });
  return Object.assign(error, { code: `ERR_BRIDGE_${fault}` }, event !== undefined && { event });
}

/** The error itself if it is a bridge's already, and else one of this kind. */
export function asBridgeError(fault: Fault, error: unknown, event?: Event): BridgeError {
  const isOne = String((error as BridgeError | undefined)?.code).startsWith('ERR_BRIDGE_');
  return isOne ? (error as BridgeError) : bridgeError(fault, error, event);
}

/** Whether this tells of an event that a transport had taken, and then gave up. */
export function isUnsent({ code, event }: BridgeError): boolean {
  return event !== undefined && /^ERR_BRIDGE_(NOT_SENT|OVERFLOW)$/.test(code);
}

export function assertFits(bytes: number, maxBytes: number, event?: Event): void {
  if (bytes > maxBytes) throw bridgeError('TOO_LARGE', `${bytes} bytes, of ${maxBytes}`, event);
}

/** Calls what copies or serialises a message. */
export function copying<Copy>(message: Message, copy: (message: Message) => Copy): Copy {
  try {
    return copy(message);
  } catch (error) {
    throw bridgeError('UNCOPYABLE', error, message.event);
  }
}

/** A reporter that never throws, and that does not loop when `onError` emits what fails again. */
export function reporterFor(
  onError: (error: BridgeError) => void = logBridgeError,
): (error: BridgeError) => void {
  let running = false;
  return (error) => {
    if (running) return logBridgeError(error);
    running = true;
    try {
      const result: unknown = onError(error);
      if (isThenable(result)) result.then(undefined, logBridgeError);
    } catch (thrown) {
      logBridgeError(thrown);
    } finally {
      running = false;
    }
  };
}

function logBridgeError(error: unknown): void {
  logFailure('emitpipe/bridge:', error);
}
