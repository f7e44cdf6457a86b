// What readers and writers ask of Redis.
import { FORMAT } from '../bridge/message.js';
import { randomId } from '../tools/random-id.js';
import type { Argument } from './clients/driver.js';
import type { StreamKeys } from './keys.js';
import { evaluate, script } from './lua.js';
import type { StreamEnd } from './position.js';
import type { Connection } from './session.js';

/** How long Redis remembers a writer's last batch. */
export const SENDER_TTL_SECONDS = 3600;

export const senderKeyOf = ({ record }: StreamKeys, sender: string) => `${record}:${sender}`;

/**
 * Reads the record and the sender's key, and writes a new record. For a writer it also tries a write
 * that changes nothing, which a replica or a full server refuses.
 */
const INSPECT = script(`
local stream, record, sender = unpack(KEYS)
redis.call('XLEN', stream)
local epoch, last = unpack(redis.call('HMGET', record, 'epoch', 'last'))
if not epoch then
  epoch = ARGV[1]
  redis.call('HSET', record, 'epoch', epoch, unpack(ARGV, 2))
end
local stored, refusal = false, ''
if sender then
  local probe = redis.pcall('HSET', record, 'epoch', epoch)
  if type(probe) == 'table' then refusal = probe.err end
  stored = redis.call('GET', sender)
end
local time = redis.call('TIME')
return { epoch, last or '0-0', time[1], time[2], stored or '0', refusal }`);

/**
 * Writes the entries, the record's `last` and the sender's key. That key holds the number of its last
 * batch, so one that is sent again is stored once.
 */
const APPEND = script(`
local stream, record, sender = unpack(KEYS)
local number, kept, keptForGroups = ARGV[1], ARGV[2], ARGV[3]
local stored = redis.call('GET', sender) or '0'
local last, groups = unpack(redis.call('HMGET', record, 'last', 'groups'))
local function add(length, ...)
  last = redis.call('XADD', stream, 'MAXLEN', '~', length, '*', 'emitpipe', '${FORMAT}', 'previous', last, ...)
end
local function note(batch)
  redis.call('HSET', record, 'last', last)
  redis.call('SET', sender, batch, 'EX', ${SENDER_TTL_SECONDS})
end
if stored ~= number then
  last = last or '0-0'
  -- Redis undoes nothing when a script fails, so each other kind of write is tried ahead of XADD.
  note(stored)
  -- An entry is what a group hands out, so where there are groups each event gets its own.
  if groups then
    for at = 4, #ARGV do add(keptForGroups, '0', ARGV[at]) end
  else
    local fields = {}
    for index = 0, #ARGV - 4 do fields[2 * index + 1], fields[2 * index + 2] = index, ARGV[4 + index] end
    add(kept, unpack(fields))
  end
  note(number)
end
return { stored, groups and redis.call('XLEN', stream) or 0 }`);

export interface StreamState extends StreamEnd {
  /** The number of the sender's last batch. */
  stored: number;
  /** Why Redis would refuse the sender a write, or else empty. */
  refusal: string;
}

/** Rejects if the key is of another type. */
export async function inspectStream(
  { send, keys }: Connection,
  sender?: string,
): Promise<StreamState> {
  const used = [keys.stream, keys.record, ...(sender ? [senderKeyOf(keys, sender)] : [])];
  const mark = keys.marksRecord ? ['marked', '1'] : [];
  const reply = await evaluate(send, INSPECT, used, [randomId(), ...mark]);
  const [epoch, last, seconds, microseconds, stored, refusal] = (reply as Buffer[]).map(String);
  const now = Number(seconds) * 1000 + Number(microseconds) / 1000;
  return { epoch, last, now, stored: Number(stored), refusal };
}

export interface Batch {
  sender: string;
  number: number;
  payloads: Argument[];
}

export interface Appended {
  /** The number of the sender's last batch, as it stood before. */
  stored: number;
  /** How long the stream is now, if it has groups, and else 0. */
  length: number;
}

/** The write trims the stream to `kept`, or one with groups to `keptForGroups`. */
export async function append(
  { send, keys }: Connection,
  batch: Batch,
  kept: number,
  keptForGroups: number,
): Promise<Appended> {
  const args = [`${batch.number}`, `${kept}`, `${keptForGroups}`, ...batch.payloads];
  const used = [keys.stream, keys.record, senderKeyOf(keys, batch.sender)];
  const [stored, length] = (await evaluate(send, APPEND, used, args)) as [Buffer, number];
  return { stored: Number(stored), length };
}

export type RawEntry = [id: Buffer, fields: Buffer[]];

/** After this long with no entry, a reader asks whether the stream is still the same one. */
export const BLOCK_MS = 2000;

export async function readAfter(
  { send, keys }: Connection,
  id: string,
  count: number,
  blocks: boolean,
): Promise<RawEntry[]> {
  const block = blocks ? ['BLOCK', `${BLOCK_MS}`] : [];
  const reply = await send(['XREAD', 'COUNT', `${count}`, ...block, 'STREAMS', keys.stream, id]);
  return (reply as [key: Buffer, entries: RawEntry[]][] | null)?.[0][1] ?? [];
}
