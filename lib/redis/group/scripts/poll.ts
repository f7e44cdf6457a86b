// The one call in which a member tells Redis what became of its entries, and takes more. Any of it can
// be done twice, since a reply may be lost.
import type { Shortfall } from '../../losses.js';
import { BASICS, CLOCK, evaluate, INFO, script } from '../../lua.js';
import { BELL_SUFFIX, NOTE_PLACE, PLACE } from '../../places.js';
import type { RawEntry } from '../../scripts.js';
import type { Connection } from '../../session.js';
import { laneKeysOf, type LaneName } from '../keys.js';
import { ADD_LOSS, FIND_GAPS, KEEP_LOSS } from './losses.js';
import { FINISH, FREEING_WRITE, GROUP, LIVENESS, PENDING, PREVIOUS } from './pending.js';
import {
  CLAIM_DUE,
  CLAIM_SUSPECT,
  HEARTBEAT,
  LEAVE,
  MOVE,
  PUT_BACK,
  RECONCILE,
  SHELVES,
  SPARE,
  SWEEP,
  TAKE,
} from './retries.js';

/** Reads the question, and the stream's groups. */
const ASK = `
local ask = cjson.decode(ARGV[2])
local terms, me, groups = ask.terms, ask.terms.member, infoOn('GROUPS', stream)
local entries, attempts, failed, answer, isLastToLeave = {}, {}, {}, {}, false
local function room() return ask.count - #entries end
local function handOut(entry, attempt, hasFailed)
  entries[#entries + 1] = entry
  attempts[#entries], failed[#entries] = attempt, hasFailed
end`;

const NEED_GROUP = `
if not groups[group] then return redis.error_reply('NOGROUP Redis has forgotten the group') end`;

/** Writes that entries are done. */
const CONFIRM = `
if ask.finished[1] then finish(ask.finished) end`;

/** Reads entries that the group has not had yet, which writes its cursor. */
const READ_NEW = `
local cursor, read, isAtEnd = groups[group]['last-delivered-id'], {}, false
if room() > 0 then
  local reply = redis.call('XREADGROUP', 'GROUP', group, me, 'COUNT', room(), 'STREAMS', stream, '>')
  read = reply and reply[1][2] or read
  for _, entry in ipairs(read) do
    cursor = entry[1]
    handOut(entry, 1, false)
  end
  isAtEnd = room() > 0
end
answer.isAtEnd = isAtEnd`;

/**
 * Writes the bell: a second group, on which idle members block, so that a new entry wakes one of them and not all.
 * Making it anew has Redis look at those who block, which passes on a ring that the member could not act on.
 */
const SET_BELL = `
local bellName = group .. '${BELL_SUFFIX}'
local bell = groups[bellName]
if not bell or ask.leaves or (ask.wasRung and not isAtEnd and not read[1]) then
  redis.call('XGROUP', 'DESTROY', stream, bellName)
  if not isLastToLeave then redis.call('XGROUP', 'CREATE', stream, bellName, cursor) end
elseif (isAtEnd or ask.claims) and bell['last-delivered-id'] ~= cursor then
  redis.call('XGROUP', 'SETID', stream, bellName, cursor)
end`;

/** Writes the group's place, and reads the record's `again:<group>`, which changes when dead letters come back. */
const SHARE_RECORD = `
notePlace(placeOf(group, cursor))
answer.cursor, answer.again = cursor, fieldOf(record, 'again:' .. group) or nil`;

/** Removes the stream of the dead letters that came back, once the group is through with them. */
const END_AGAIN = `
local function endAgain()
  redis.call('DEL', stream, state)
  redis.call('HDEL', record, 'again:' .. group)
  answer.isOver = true
  return { {}, cjson.encode(answer) }
end`;

const END_IF_GONE = `
if not groups[group] then return endAgain() end`;

const END_IF_THROUGH = `
local isPending = redis.call('XPENDING', stream, group, '-', '+', 1)[1]
if not isPending and not redis.call('XRANGE', stream, '(' .. cursor, '+', 'COUNT', 1)[1] then return endAgain() end`;

/** Reads the state's `done:<id>` of each entry that is handed out. */
const ANSWER = `
local ids = {}
for index, entry in ipairs(entries) do ids[index] = entry[1] end
if ids[1] then
  answer.attempts, answer.failed = attempts, failed
  answer.done = redis.call('HMGET', state, doneFieldsOf(ids))
end
return { entries, cjson.encode(answer) }`;

const OPENING = [BASICS, CLOCK, INFO, GROUP, LIVENESS, FINISH, FREEING_WRITE, ASK, ADD_LOSS];
const SETTLING = [CONFIRM, HEARTBEAT, SPARE];
const RETRYING = [
  PENDING,
  MOVE,
  SHELVES,
  PUT_BACK,
  RECONCILE,
  SWEEP,
  TAKE,
  CLAIM_SUSPECT,
  CLAIM_DUE,
  LEAVE,
];
const READING = [
  READ_NEW,
  PREVIOUS,
  FIND_GAPS,
  SET_BELL,
  PLACE,
  NOTE_PLACE,
  SHARE_RECORD,
  KEEP_LOSS,
];

/** Most polls only confirm and read, and Redis is quicker with a shorter script. */
const PLAIN_POLL = script(...OPENING, NEED_GROUP, ...SETTLING, ...READING, ANSWER);
const POLLS = {
  main: script(...OPENING, NEED_GROUP, ...SETTLING, ...RETRYING, ...READING, ANSWER),
  again: script(
    ...OPENING,
    END_AGAIN,
    END_IF_GONE,
    ...SETTLING,
    ...RETRYING,
    READ_NEW,
    END_IF_THROUGH,
    ANSWER,
  ),
};

/** An entry that is due again at once, unless it has failed. */
export interface Unfinished {
  id: string;
  /** A `1` for each of its events that is done. */
  done: string;
  attempts: number;
  hasFailed: boolean;
  /** How long one that has failed waits, if not for `claimAfter`. */
  delay?: number | undefined;
  isSuspect?: boolean;
}

/** What a member says of itself in each poll. */
export interface Terms {
  member: string;
  /** For how many milliseconds it now counts as alive. */
  lease: number;
  /** The most milliseconds between its polls. */
  round: number;
  claimAfter: number;
  /** After this many attempts, a dead member's entry is tried alone. */
  aloneAfter: number | undefined;
}

export interface Ask {
  terms: Terms;
  number: number;
  /** The number of the latest poll whose answer came. */
  lastAnswered: number;
  finished: string[];
  unfinished: Unfinished[];
  /** On a new connection, the entries that the member knows of. */
  held: Record<string, true> | undefined;
  /** Whether to look for dead members, and for entries that are due again. */
  claims: boolean;
  /** How many entries it has room for. */
  count: number;
  takesSuspect: boolean;
  wasRung: boolean;
  leaves: boolean;
}

export interface Answer {
  entries: RawEntry[];
  /** For each entry: which attempt this is, whether the one before has failed, and which of its events are done. */
  attempts?: number[];
  failed?: boolean[];
  done?: (string | false)[];
  /** Whether the entry is to be tried alone, and whether more wait for that. */
  isAlone?: boolean;
  hasSuspects?: boolean;
  /** Whether another claim may find more at once. */
  hasMore?: boolean;
  /** The milliseconds until the first shelf is due. */
  dueIn?: number;
  /** If it has spared silent members, the milliseconds until they count as dead. */
  sweepIn?: number;
  isAtEnd?: boolean;
  loss?: Shortfall;
  /** Only the main lane has these two. */
  cursor?: string;
  again?: string;
  /** Whether the other lane has ended. */
  isOver?: boolean;
}

export async function poll(
  { send, keys }: Connection,
  group: string,
  lane: LaneName,
  ask: Ask,
): Promise<Answer> {
  const isPlain =
    lane === 'main' && !(ask.unfinished.length || ask.held || ask.claims || ask.leaves);
  const source = isPlain ? PLAIN_POLL : POLLS[lane];
  const args = [group, JSON.stringify(ask)];
  const reply = await evaluate(send, source, laneKeysOf(keys, group, lane), args);
  const [entries, rest] = reply as [RawEntry[], Buffer];
  return Object.assign(JSON.parse(rest.toString()), { entries });
}
