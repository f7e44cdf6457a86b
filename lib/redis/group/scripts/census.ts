// Counts a group's entries and members. It writes nothing.
import { BASICS, CLOCK, evaluate, INFO, script } from '../../lua.js';
import type { Connection } from '../../session.js';
import type { GroupSettings } from '../../settings.js';
import { laneKeysOf, type LaneName } from '../keys.js';
import { ALONE, GROUP, LIVENESS, RETRY, SHELF } from './pending.js';

/** Reads the consumers, and the members' `claimAfter`. What a dead member holds, or is due, is ready for the next member. */
const COUNT_PENDING = `
local info, lease = infoOn('GROUPS', stream)[group], tonumber(ARGV[2])
local claimAfter = fieldOf(record, 'claimAfter:' .. group) or ARGV[3]
if not info then return false end
local census = { ready = 0, active = 0, delayed = 0, members = 0 }
for name, consumer in pairs(infoOn('CONSUMERS', stream, group)) do
  local kind = 'delayed'
  if isMember(name) then kind = isAlive(consumer, lease) and 'active' or 'ready'
  elseif name == '${ALONE}' or tonumber(name:match('^${SHELF}(%d+)$') or now + 1) <= now then kind = 'ready' end
  census[kind] = census[kind] + consumer.pending
  if kind == 'active' then census.members = census.members + 1 end
end
local due = #redis.call('XPENDING', stream, group, 'IDLE', claimAfter, '-', '+', 2 ^ 31, '${RETRY}')
census.ready, census.delayed = census.ready + due, census.delayed - due
census.cursor, census.length = info['last-delivered-id'], redis.call('XLEN', stream)
return cjson.encode(census)`;

const CENSUS = script(BASICS, CLOCK, INFO, GROUP, LIVENESS, COUNT_PENDING);

/** Reads a few hundred entries after one ID and up to another, so that their payloads stay in Redis. */
const COUNT_ENTRIES = script(`
local after, count = ARGV[1], 0
for _ = 1, 10 do
  local page = redis.call('XRANGE', KEYS[1], '(' .. after, ARGV[2], 'COUNT', 50)
  count = count + #page
  if #page < 50 then return { count } end
  after = page[#page][1]
end
return { count, after }`);

export interface Census {
  ready: number;
  active: number;
  delayed: number;
  members: number;
  cursor: string;
  length: number;
}

/** There is none if the lane's stream has no such group. */
export async function takeCensus(
  { send, keys }: Connection,
  { name, lease, claimAfter }: GroupSettings,
  lane: LaneName,
): Promise<Census | undefined> {
  const args = [name, `${lease}`, `${claimAfter}`];
  const reply = await evaluate(send, CENSUS, laneKeysOf(keys, name, lane), args);
  return reply ? JSON.parse(String(reply)) : undefined;
}

/** Returns a count and, if there may be more, the ID after which to go on. */
export async function countEntries(
  { send }: Connection,
  stream: string,
  after: string,
  upTo: string,
): Promise<[count: number, next: string | undefined]> {
  const reply = await evaluate(send, COUNT_ENTRIES, [stream], [after, upTo]);
  const [count, next] = reply as [number, Buffer?];
  return [count, next?.toString()];
}
