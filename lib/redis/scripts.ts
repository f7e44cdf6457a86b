// What runs inside Redis. docs/bridge.md describes the keys and the entries.
import { FORMAT } from '../bridge/message.js';
import { randomId } from '../tools/random-id.js';
import type { Argument } from './clients.js';
import type { Send } from './session.js';

/** The stream's own record: an epoch that is new if Redis has forgotten it, and the last entry's ID. */
const recordKeyOf = (key: string) => `${key}:emitpipe`;

export const senderKeyOf = (key: string, sender: string) => `${recordKeyOf(key)}:${sender}`;

const INSPECT = `
redis.call('XLEN', KEYS[1])
local record = redis.call('HMGET', KEYS[2], 'epoch', 'last')
if not record[1] then redis.call('HSET', KEYS[2], 'epoch', ARGV[1]) end
local time = redis.call('TIME')
return { record[1] or ARGV[1], record[2] or '0-0', time[1], time[2] }`;

// The sender's key holds the number of its last batch, so one that is sent again is stored once.
const APPEND = `
if redis.call('GET', KEYS[3]) == ARGV[1] then return 0 end
local previous = redis.call('HGET', KEYS[2], 'last') or '0-0'
local id = redis.call('XADD', KEYS[1], 'MAXLEN', '~', ARGV[2], '*', 'emitpipe', '${FORMAT}', 'previous', previous, unpack(ARGV, 3))
redis.call('HSET', KEYS[2], 'last', id)
redis.call('SET', KEYS[3], ARGV[1], 'EX', 3600)
return 1`;

export interface StreamState {
  epoch: string;
  last: string;
  /** The server's clock, in milliseconds. */
  now: number;
}

/** Rejects if the key is of another type. */
export async function inspectStream(send: Send, key: string): Promise<StreamState> {
  const reply = await send(['EVAL', INSPECT, '2', key, recordKeyOf(key), randomId()]);
  const [epoch, last, seconds, microseconds] = (reply as Buffer[]).map(String);
  return { epoch, last, now: Number(seconds) * 1000 + Number(microseconds) / 1000 };
}

export interface Batch {
  sender: string;
  number: number;
  payloads: Argument[];
}

export function append(
  send: Send,
  key: string,
  maxLength: number,
  { sender, number, payloads }: Batch,
): Promise<unknown> {
  const command: Argument[] = [
    'EVAL',
    APPEND,
    '3',
    key,
    recordKeyOf(key),
    senderKeyOf(key, sender),
    `${number}`,
    `${maxLength}`,
  ];
  payloads.forEach((payload, index) => command.push(`${index}`, payload));
  return send(command);
}
