// What a group's members ask of Redis. Beside Redis's own group, a hash holds how long each
// member counts as alive, and which events of a failed entry are done.
import type { Argument } from '../clients/driver.js';
import type { StreamKeys } from '../keys.js';
import type { Position } from '../position.js';
import { evaluate, type RawEntry } from '../scripts.js';
import { type Connection, MAX_RETRY_DELAY_MS } from '../session.js';

/** A consumer that is no member. It holds the entries that wait for their next attempt. */
const RETRY = 'emitpipe:retry';

const PRELUDE = `
local stream, record, state = unpack(KEYS)
local group = ARGV[1]
local function isBefore(id, other)
  local time, sequence = id:match('(%d+)-(%d+)')
  local otherTime, otherSequence = other:match('(%d+)-(%d+)')
  return time + 0 < otherTime + 0 or (time + 0 == otherTime + 0 and sequence + 0 < otherSequence + 0)
end
local function previousOf(entry)
  local fields = entry[2]
  return fields[3] == 'previous' and fields[4]:match('^%d+-%d+$') or '0-0'
end
local function isHeldBy(consumer, id)
  return redis.call('XPENDING', stream, group, id, id, 1, consumer)[1]
end
local function finish(id)
  redis.call('XACK', stream, group, id)
  redis.call('HDEL', state, 'done:' .. id)
end`;

const JOIN = `${PRELUDE}
local start, heard = ARGV[2], tonumber(ARGV[3])
if not redis.call('HMGET', record, 'groups')[1] then redis.call('HSET', record, 'groups', 1) end
local reply = redis.pcall('XPENDING', stream, group, '-', '+', 1)
if not reply.err then return 0 end
if not reply.err:find('NOGROUP') then return reply end
redis.call('XGROUP', 'CREATE', stream, group, start, 'MKSTREAM')
redis.call('DEL', state)
local first = heard > 0 and redis.call('XRANGE', stream, '(' .. start, '+', 'COUNT', 1)[1]
if first and not isBefore(start, previousOf(first)) then
  redis.call('HSET', state, 'done:' .. first[1], string.rep('1', math.min(heard, #first[2])))
end
return 1`;

// Any of it can be done twice, since a reply may be lost.
const POLL = `${PRELUDE}
local ask = cjson.decode(ARGV[2])
local me, entries = ask.member, {}
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
local LONG_AGO, ALL = 1, 2 ^ 31

local function aliveUntil(name) return tonumber(redis.call('HMGET', state, 'alive:' .. name)[1]) end
local function noteLoss() redis.call('HSET', state, 'lost', me) end
local function pendingOf(name) return redis.call('XPENDING', stream, group, '-', '+', ALL, name) end
local function give(id, consumer, since, attempts)
  local entry = redis.call('XRANGE', stream, id, id)[1]
  if entry then
    redis.call('XCLAIM', stream, group, consumer, 0, id, 'TIME', since, 'RETRYCOUNT', attempts, 'JUSTID')
  else
    finish(id)
    noteLoss()
  end
  return entry
end
local function dismiss(name)
  for _, held in ipairs(pendingOf(name)) do give(held[1], '${RETRY}', LONG_AGO, held[4]) end
  redis.call('XGROUP', 'DELCONSUMER', stream, group, name)
  redis.call('HDEL', state, 'alive:' .. name)
end
local function handOut(entry, attempts)
  entry[3], entry[4] = attempts, redis.call('HMGET', state, 'done:' .. entry[1])[1] or ''
  entries[#entries + 1] = entry
end

-- After a write that frees memory, a full server lets the member note that it is alive.
redis.call('HDEL', state, ask.hasToldLoss and 'lost' or '')
for _, id in ipairs(ask.finished) do finish(id) end
for _, left in ipairs(ask.unfinished) do
  if isHeldBy(me, left.id) and give(left.id, '${RETRY}', left.hasFailed and now or LONG_AGO, left.attempts) then
    redis.call('HSET', state, 'done:' .. left.id, left.done)
  end
end

-- What the member does not know of was in a lost reply, and counts as no attempt.
if ask.held then
  for _, held in ipairs(pendingOf(me)) do
    if not ask.held[held[1]] then give(held[1], '${RETRY}', LONG_AGO, held[4] - 1) end
  end
end

-- A member that was cut off gives the others time to come back too.
local wasCutOff = ask.held and (aliveUntil(me) or now) < now
if redis.call('HSET', state, 'alive:' .. me, now + ask.lease) == 1 then
  redis.call('XGROUP', 'CREATECONSUMER', stream, group, me)
end
if ask.claims then
  for _, consumer in ipairs(redis.call('XINFO', 'CONSUMERS', stream, group)) do
    local name, idle = consumer[2], consumer[6]
    local deadline = aliveUntil(name) or now - idle + ask.lease
    if name ~= '${RETRY}' and deadline < now then
      if wasCutOff then redis.call('HSET', state, 'alive:' .. name, now + ${2 * MAX_RETRY_DELAY_MS})
      else dismiss(name) end
    end
  end
  for _, due in ipairs(redis.call('XPENDING', stream, group, 'IDLE', ask.claimAfter, '-', '+', ask.count, '${RETRY}')) do
    local entry = give(due[1], me, now, due[4] + 1)
    if entry then handOut(entry, due[4] + 1) end
  end
end

local claimed, last = #entries, redis.call('HMGET', record, 'last')[1] or '0-0'
local cursor = '0-0'
for _, known in ipairs(redis.call('XINFO', 'GROUPS', stream)) do
  if known[2] == group then cursor = known[8] end
end
if claimed < ask.count then
  local read = redis.call('XREADGROUP', 'GROUP', group, me, 'COUNT', ask.count - claimed, 'STREAMS', stream, '>')
  for _, entry in ipairs(read and read[1][2] or {}) do
    if isBefore(cursor, previousOf(entry)) then noteLoss() end
    cursor = entry[1]
    handOut(entry, 1)
  end
  if #entries < ask.count and isBefore(cursor, last) then
    noteLoss()
    cursor = last
    redis.call('XGROUP', 'SETID', stream, group, last)
  end
end

-- A loss stays noted until the member that found it, or any if that has died, has told of it.
local finder = redis.call('HMGET', state, 'lost')[1]
local mustTell = finder and (finder == me or not aliveUntil(finder))
if mustTell then noteLoss() end
if ask.leaves then
  dismiss(me)
  if mustTell then redis.call('HDEL', state, 'lost') end
end
return { entries, claimed, cursor, mustTell and 1 or 0 }`;

// XADD is the first write, so a full server refuses it. Each letter is a count and that many fields.
const BURY = `${PRELUDE}
local id, at = ARGV[3], 4
if not isHeldBy(ARGV[2], id) then return 0 end
while ARGV[at] do
  redis.call('XADD', KEYS[4], '*', unpack(ARGV, at + 1, at + ARGV[at]))
  at = at + ARGV[at] + 1
end
finish(id)
return 1`;

function keysOf({ stream, record }: StreamKeys, group: string): string[] {
  return [stream, record, `${record}:group:${group}`];
}

/** Makes the group unless it is there, and returns whether it did. */
export async function joinGroup(
  { send, keys }: Connection,
  group: string,
  start: Position,
): Promise<boolean> {
  return !!(await evaluate(send, JOIN, keysOf(keys, group), [group, start.id, `${start.heard}`]));
}

export interface Unfinished {
  id: string;
  /** A `1` for each of its events that is done. */
  done: string;
  attempts: number;
  /** If not, it is due again at once. */
  hasFailed: boolean;
}

export interface Ask {
  member: string;
  /** For how many milliseconds the member now counts as alive. */
  lease: number;
  claimAfter: number;
  finished: string[];
  unfinished: Unfinished[];
  hasToldLoss: boolean;
  /** On a new connection, the entries that the member knows of. */
  held: Record<string, true> | undefined;
  /** Whether to look for dead members, and for entries that are due again. */
  claims: boolean;
  /** How many entries it has room for. */
  count: number;
  leaves: boolean;
}

export type HandedOut = [...RawEntry, attempts: number, done: Buffer];

type Answer = [entries: HandedOut[], claimed: number, cursor: Buffer, mustTellLoss: number];

/** Tells Redis what became of the member's entries, and takes more. */
export function poll({ send, keys }: Connection, group: string, ask: Ask): Promise<Answer> {
  return evaluate(send, POLL, keysOf(keys, group), [group, JSON.stringify(ask)]) as Promise<Answer>;
}

interface Burial {
  member: string;
  id: string;
  deadLetters: string;
  /** The fields of each entry to add there. */
  letters: Argument[][];
}

/** Returns whether the entry was still the member's. */
export async function bury(
  { send, keys }: Connection,
  group: string,
  burial: Burial,
): Promise<boolean> {
  const letters = burial.letters.flatMap((fields) => [`${fields.length}`, ...fields]);
  const used = [...keysOf(keys, group), burial.deadLetters];
  return !!(await evaluate(send, BURY, used, [group, burial.member, burial.id, ...letters]));
}
