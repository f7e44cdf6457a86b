// What readers and writers ask of Redis. Users' text reaches a script only as its keys and arguments.
import { FORMAT } from '../bridge/message.js';
import { randomId } from '../tools/random-id.js';
import type { Argument, Send } from './clients/driver.js';
import type { StreamKeys } from './keys.js';
import type { StreamEnd } from './position.js';
import type { Connection } from './session.js';

/** How long Redis remembers a writer's last batch. */
export const SENDER_TTL_SECONDS = 3600;

export const senderKeyOf = ({ record }: StreamKeys, sender: string) => `${record}:${sender}`;

export function evaluate(
  send: Send,
  script: string,
  keys: string[],
  args: Argument[],
): Promise<unknown> {
  return send((['EVAL', script, `${keys.length}`, ...keys] as Argument[]).concat(args));
}

// For a writer it also tries a write that changes nothing, which a replica or a full server refuses.
const INSPECT = `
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
return { epoch, last or '0-0', time[1], time[2], stored or '0', refusal }`;

// The sender's key holds the number of its last batch, so one that is sent again is stored once.
// Redis undoes nothing when a script fails, so each other kind of write is tried ahead of XADD.
// An entry is what a group hands out, so where there are groups each event gets its own.
const APPEND = `
local stream, record, sender = unpack(KEYS)
local stored = redis.call('GET', sender) or '0'
if stored == ARGV[1] then return stored end
local last, groups = unpack(redis.call('HMGET', record, 'last', 'groups'))
last = last or '0-0'
redis.call('HSET', record, 'last', last)
redis.call('SET', sender, ARGV[1], 'EX', ${SENDER_TTL_SECONDS})
local function add(...)
  return redis.pcall('XADD', stream, 'MAXLEN', '~', ARGV[2], '*', 'emitpipe', '${FORMAT}', 'previous', last, ...)
end
for at = 4, groups and #ARGV or 4, 2 do
  last = groups and add('0', ARGV[at]) or add(unpack(ARGV, 3))
  if type(last) == 'table' then
    redis.call('SET', sender, stored, 'EX', ${SENDER_TTL_SECONDS})
    return last
  end
end
redis.call('HSET', record, 'last', last)
return stored`;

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

/** Returns the number of the sender's last batch, as it stood before. */
export async function append(
  { send, keys }: Connection,
  maxLength: number,
  batch: Batch,
): Promise<number> {
  const args: Argument[] = [`${batch.number}`, `${maxLength}`];
  batch.payloads.forEach((payload, index) => args.push(`${index}`, payload));
  const used = [keys.stream, keys.record, senderKeyOf(keys, batch.sender)];
  return Number(await evaluate(send, APPEND, used, args));
}

export type RawEntry = [id: Buffer, fields: Buffer[]];

/** After this long with no entry, a reader asks whether the stream is still the same one. */
const BLOCK_MS = 2000;

/** Frees what it can on a full server. It never rejects. */
export async function makeRoom({ send, keys }: Connection, maxLength: number): Promise<void> {
  await Promise.allSettled([
    // Only a write trims, and a full server takes none. In our script this would get round its limit.
    send(['XTRIM', keys.stream, 'MAXLEN', `${maxLength}`]),
    // Redis 8 counts a script's garbage, so the args of a refused write can keep it full.
    evaluate(send, 'collectgarbage()', [keys.stream], []),
  ]);
}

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
