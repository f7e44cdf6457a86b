// What a link hands to `onError`.
import type { BridgeError, Message } from '../../types/bridge.js';
import { logFailure } from '../platform/inspect.js';
import { describeFailure } from '../tools/errors.js';
import { isThenable, setOwn } from '../tools/values.js';

const SUMMARIES = {
  ABANDONED: 'A received event was left unfinished',
  CONNECTION: 'The channel failed',
  DEAD_LETTER: 'An event was given up',
  LISTENER: 'A listener threw on a received event',
  LOST: 'Events were lost',
  MALFORMED: 'A message is malformed',
  NEWER_FORMAT: 'A message is of a newer format',
  NO_GROUP: 'There is no such group',
  NOT_SENT: 'An event was not sent',
  OVERFLOW: 'Too much is waiting to be sent',
  STOPPED: 'An event was stopped before it left',
  TIMEOUT: 'An event took too long',
  TOO_LARGE: 'A message is over the size limit',
  UNCOPYABLE: 'An event cannot be copied',
  UNHEARD: 'Nobody heard a received event',
};

export type Fault = keyof typeof SUMMARIES;

/** The event that an error is about. With `from` and `seq` it has an id. */
export type Subject = Pick<Message, 'event'> & Partial<Pick<Message, 'from' | 'seq'>>;

const LONGEST_NAME = 100;

export function idOf({ from, seq }: Subject): string {
  return `${from}:${seq}`;
}

/** A name may be a stranger's, so nothing in it is to forge a line of the log, or steer a terminal. */
function quoteName(name: string): string {
  const escape = (character: string) => `\\u{${character.codePointAt(0)!.toString(16)}}`;
  const escaped = name.slice(0, LONGEST_NAME).replace(/[\p{C}\p{Zl}\p{Zp}\\']/gu, escape);
  return name.length > LONGEST_NAME ? `'${escaped}'...` : `'${escaped}'`;
}

/** `reason` is a text, or the error behind this one. */
export function bridgeError(
  fault: Fault,
  reason: unknown,
  subject?: Subject,
  summary = SUMMARIES[fault],
): BridgeError {
  const isText = typeof reason === 'string';
  const detail = isText ? reason : describeFailure(reason);
  const name = subject && String(subject.event);
  const concerning = name === undefined ? '' : ` (${quoteName(name)})`;
  const made = new Error(`${summary}${concerning}: ${detail}`, isText ? {} : { cause: reason });
  const error = Object.assign(made, { code: `ERR_BRIDGE_${fault}` });
  // A log shows the enumerable keys.
  if (subject) setOwn(error, 'event', subject.event, name!.length <= LONGEST_NAME);
  if (subject?.from !== undefined) setOwn(error, 'id', idOf(subject), false);
  return error;
}

/** It has the name that a wait's has, and that of `AbortSignal.timeout`. */
export function bridgeTimeout(reason: string, subject: Subject): BridgeError {
  const error = bridgeError('TIMEOUT', reason, subject);
  setOwn(error, 'name', 'TimeoutError', false);
  return error;
}

/** The error itself if it is a bridge's already, and else one of this kind. */
export function asBridgeError(fault: Fault, error: unknown, subject?: Subject): BridgeError {
  const isOne = String((error as BridgeError | undefined)?.code).startsWith('ERR_BRIDGE_');
  return isOne ? (error as BridgeError) : bridgeError(fault, error, subject);
}

/** Whether this tells of an event that a transport had taken, and then gave up. */
export function isUnsent({ code, event }: BridgeError): boolean {
  return event !== undefined && /^ERR_BRIDGE_(NOT_SENT|OVERFLOW)$/.test(code);
}

export function assertFits(bytes: number, maxBytes: number, subject?: Subject): void {
  if (bytes > maxBytes) throw bridgeError('TOO_LARGE', `${bytes} bytes, of ${maxBytes}`, subject);
}

/** Calls what copies or serialises a message. */
export function copying<Given extends Subject, Copy>(
  message: Given,
  copy: (message: Given) => Copy,
): Copy {
  try {
    return copy(message);
  } catch (error) {
    throw bridgeError('UNCOPYABLE', error, message);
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
