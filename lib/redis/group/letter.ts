// A dead letter: the fields of an entry, and behind them notes on why it was given up.
import type { DeadLetter } from '../../../types/redis.js';
import { restoreErrors } from '../../bridge/args/error-table.js';
import { decodeMessage } from '../../bridge/message.js';
import { describeFailure } from '../../tools/errors.js';
import type { Argument } from '../clients/driver.js';
import { readEntry } from '../entry.js';
import type { RawEntry } from '../scripts.js';
import type { StreamSettings } from '../settings.js';

/** Anything may have been thrown, with any getters. */
function textOf(failure: unknown, key: 'name' | 'stack'): string[] {
  try {
    const value = Object(failure)[key];
    return typeof value === 'string' ? [key, value] : [];
  } catch {
    return [];
  }
}

export function notesOn(source: string, failure: unknown, attempts: number): Argument[] {
  const details = [...textOf(failure, 'name'), ...textOf(failure, 'stack')];
  return [
    'source',
    source,
    'error',
    describeFailure(failure),
    ...details,
    'attempts',
    `${attempts}`,
  ];
}

/** The notes start at the last `source`, since a foreign entry may have a field of that name too. */
export function splitLetter(fields: Buffer[]): { content: Buffer[]; notes: Map<string, string> } {
  const found = fields.findLastIndex((field, at) => at % 2 === 0 && String(field) === 'source');
  const start = found < 0 ? fields.length : found;
  const notes = new Map<string, string>();
  for (let at = start; at < fields.length; at += 2)
    notes.set(fields[at].toString(), fields[at + 1].toString());
  return { content: fields.slice(0, start), notes };
}

function eventIn(id: string, content: Buffer[], codec: StreamSettings['codec']) {
  try {
    const [payload] = readEntry(id, content).payloads;
    const message = decodeMessage(payload, codec.deserialize, Infinity);
    restoreErrors(message);
    return { event: message.event, args: message.args };
  } catch {
    // That may be why it is here, and it must not hide the other letters.
    return { event: undefined, args: undefined };
  }
}

export function readLetter([rawId, fields]: RawEntry, codec: StreamSettings['codec']): DeadLetter {
  const id = rawId.toString();
  const { content, notes } = splitLetter(fields);
  const error = {
    name: notes.get('name') ?? 'Error',
    message: notes.get('error') ?? '',
    stack: notes.get('stack'),
  };
  const attempts = notes.has('attempts') ? Number(notes.get('attempts')) : undefined;
  return { id, ...eventIn(id, content, codec), error, attempts };
}
