// What a member asks at the start of each round.
import { BASICS, CLOCK, evaluate, INFO, script } from '../../lua.js';
import { FIND_PLACES, NOTE_PLACE, NOTE_PLACES, PLACE } from '../../places.js';
import type { Position } from '../../position.js';
import type { Connection } from '../../session.js';
import type { GroupSettings } from '../../settings.js';
import { laneKeysOf } from '../keys.js';
import { FREEING_WRITE, GROUP, LIVENESS, PREVIOUS } from './pending.js';

/** Writes the record's `groups` and, unless it is there, the group. Its first entry may be partly done. */
const CREATE = `
local start, heard = ARGV[2], tonumber(ARGV[3])
if not fieldOf(record, 'groups') then redis.call('HSET', record, 'groups', 1) end
local isNew = not infoOn('GROUPS', stream)[group]
if isNew then
  redis.call('XGROUP', 'CREATE', stream, group, start, 'MKSTREAM')
  redis.call('DEL', state)
  local first = heard > 0 and redis.call('XRANGE', stream, '(' .. start, '+', 'COUNT', 1)[1]
  if first and not isBefore(start, previousOf(first)) then
    redis.call('HSET', state, 'done:' .. first[1], string.rep('1', math.min(heard, #first[2])))
  end
end`;

/** Reads and then writes the record's `receives:<group>`: the latest member to ask, and what it lists. */
const COMPARE_LISTS = `
local me, listing = ARGV[4], ARGV[5]
local other, otherListing = (fieldOf(record, 'receives:' .. group) or ''):match('^(%S+) (.*)$')
local differs = other and otherListing ~= listing and (aliveUntil(other) or 0) >= now
if listing ~= '' then redis.call('HSET', record, 'receives:' .. group, me .. ' ' .. listing) end`;

/** Writes the record's `claimAfter:<group>`, by which `backlog` tells what is due. */
const NOTE_CLAIM_AFTER = `
redis.call('HSET', record, 'claimAfter:' .. group, ARGV[6])`;

const JOIN = script(
  BASICS,
  CLOCK,
  INFO,
  GROUP,
  PREVIOUS,
  LIVENESS,
  PLACE,
  FIND_PLACES,
  NOTE_PLACE,
  FREEING_WRITE,
  CREATE,
  NOTE_PLACES,
  COMPARE_LISTS,
  NOTE_CLAIM_AFTER,
  `return { isNew and 1 or 0, differs and otherListing or '' }`,
);

interface Joining {
  member: string;
  /** What it receives, as a text. Empty if that is not known. */
  listing: string;
  start: Position;
}

interface Joined {
  /** Whether the group had to be made. */
  isNew: boolean;
  /** That of a living member, if it differs, and else empty. */
  otherListing: string;
}

export async function joinGroup(
  { send, keys }: Connection,
  { name, claimAfter }: GroupSettings,
  { member, listing, start }: Joining,
): Promise<Joined> {
  const args = [name, start.id, `${start.heard}`, member, listing, `${claimAfter}`];
  const reply = await evaluate(send, JOIN, laneKeysOf(keys, name, 'main'), args);
  const [isNew, otherListing] = reply as [number, Buffer];
  return { isNew: !!isNew, otherListing: otherListing.toString() };
}
