// Reads a stream entry.
import { bridgeError } from '../bridge/errors.js';
import { assertFormat } from '../bridge/message.js';
import { isId, START } from './position.js';

export interface StreamEntry {
  /** The ID of the entry that emitpipe wrote before this one. Other writers leave it out. */
  previous: string | undefined;
  payloads: Buffer[];
  isLetter: boolean;
}

export function readEntry(id: string, fields: Buffer[]): StreamEntry {
  const values = new Map<string, Buffer>();
  for (let pair = 0; 2 * pair < fields.length; pair++)
    values.set(fields[2 * pair].toString(), fields[2 * pair + 1]);
  const foreign = () => bridgeError('MALFORMED', `the entry ${id} is not of emitpipe's format`);
  if (!values.has('emitpipe')) throw foreign();
  assertFormat(Number(values.get('emitpipe')));

  const previous = values.get('previous')?.toString();
  const payloads: Buffer[] = [];
  for (let index = 0; values.has(`${index}`); index++) payloads.push(values.get(`${index}`)!);
  if (!payloads.length || !isId(previous ?? START)) throw foreign();
  return { previous, payloads, isLetter: values.has('source') };
}
