// How far a reader has got, and its saved form.
import { show } from '../platform/inspect.js';
import { invalidValue } from '../tools/errors.js';

export const START = '0-0';

export interface Position {
  /** The last entry that was read whole. */
  id: string;
  /** How many events of the next one were heard. */
  heard: number;
  /** The last entry read that Redis has in its record. If that is older, Redis has forgotten some. */
  last: string;
  /** Empty while it is not known. */
  epoch: string;
}

/** Where a stream stands, by its record in Redis. */
export interface StreamEnd {
  epoch: string;
  last: string;
  /** The server's clock, in milliseconds. */
  now: number;
}

// A bare entry ID will do too. Later releases have to read both forms.
const SAVED = /^(?:(\d{1,19})(?:-(\d{1,20}))?|1:(\d+-\d+):(\d+):(\d+-\d+):(.*))$/;

/** Each part of an ID has 64 bits. */
export function isId(text: string): boolean {
  if (/^\d{1,19}-\d{1,19}$/.test(text)) return true;
  return (
    /^\d{1,20}-\d{1,20}$/.test(text) && text.split('-').every((part) => BigInt(part) < 2n ** 64n)
  );
}

export function readPosition(saved: string): Position {
  const [matched, milliseconds, sequence = 0, id, heard = 0, last = START, epoch = ''] =
    SAVED.exec(saved) ?? [];
  const position = { id: id ?? `${milliseconds}-${sequence}`, heard: Number(heard), last, epoch };
  if (!matched || ![position.id, last].every(isId) || !Number.isSafeInteger(position.heard))
    throw invalidValue('options.after', `must be a saved position. Received ${show(saved)}`);
  return position;
}

export function showPosition({ id, heard, last, epoch }: Position): string {
  return `1:${id}:${heard}:${last}:${epoch}`;
}

/** Past every entry that was added up to that time. */
export function positionAt(milliseconds: number): Position {
  return readPosition(`${Math.floor(milliseconds)}-${2n ** 64n - 1n}`);
}

export function isBefore(id: string, other: string): boolean {
  if (id === other) return false;
  const [time, sequence] = id.split('-').map(BigInt);
  const [otherTime, otherSequence] = other.split('-').map(BigInt);
  return time < otherTime || (time === otherTime && sequence < otherSequence);
}

/** Returns whether Redis has forgotten what a position knows of. If so, that moves to where it can go on. */
export function reconcile(position: Position, { epoch, last, now }: StreamEnd): boolean {
  const isForgotten =
    (!!position.epoch && position.epoch !== epoch) || isBefore(last, position.last);
  position.epoch = epoch;
  if (!isForgotten) return false;
  // New entries get IDs by the clock, which on another server may be behind.
  const id = isBefore(positionAt(now).id, position.id) ? last : position.id;
  Object.assign(position, { id, heard: 0, last: START });
  return true;
}
