// Trims a stream that has groups. Like `MAXLEN ~`, it removes only whole nodes of the stream.
import { PRECISION, type Shortfall } from '../losses.js';
import { BASICS, evaluate, INFO, script } from '../lua.js';
import { FIND_PLACES, NOTED_PLACES, PLACE } from '../places.js';
import type { Connection } from '../session.js';
import type { Retention } from '../settings.js';

/** The most entries that one call removes, as for a plain `XTRIM ~`. */
const MOST_TRIMMED = 10_000;
/** By default a node holds no more entries than this. */
const NODE_ENTRIES = 100;

/** Writes the stream, and is all there is to do without groups. A write comes first, since a full server then takes the other writes too. */
const TRIM_WITHOUT_GROUPS = `
local stream, record = unpack(KEYS)
local kept, limit = tonumber(ARGV[1]), tonumber(ARGV[2])
local hasGroups = fieldOf(record, 'groups')
redis.call('XTRIM', stream, 'MAXLEN', hasGroups and ${Number.MAX_SAFE_INTEGER} or kept)
if not hasGroups then return '{}' end`;

/** Reads the places. Where nobody knows them it goes by the length alone, or a group that keeps up would fill Redis. */
const LOOK = `
local may = redis.acl_check_cmd
local sees = may and may('XINFO', 'GROUPS', stream) and may('XPENDING', stream, 'group')
  and may('XRANGE', stream, '-', '+')
local places = sees and findPlaces() or notedPlaces()
local answer, hindmost = { isBlind = not places }, nil
places = places or {}
for _, place in ipairs(places) do
  if not hindmost or isBefore(place.unfinished, hindmost.unfinished) then hindmost = place end
end`;

/** Writes the stream: it removes entries ahead of an ID, and leaves at least a length. */
const TRIM_BEFORE = `
local END, budget = '${2n ** 64n - 1n}-0', ${MOST_TRIMMED}
local function excessOver(length) return math.min(redis.call('XLEN', stream) - length, budget) end
local function trimBefore(id, length)
  local excess = excessOver(length)
  local trimmed = excess > 0 and redis.call('XTRIM', stream, 'MINID', '~', id, 'LIMIT', excess) or 0
  budget = budget - trimmed
  return trimmed
end`;

/** Reads the entries that are to go, and trims to the limit. Each place gets what that cost it. */
const COUNT_EXACTLY = `
local function firstId() return redis.call('XRANGE', stream, '-', '+', 'COUNT', 1)[1][1] end
local function trimCounting()
  local first = firstId()
  for _, place in ipairs(places) do
    place.given = #redis.call('XRANGE', stream, '-', place.cursor, 'COUNT', excessOver(limit))
  end
  local trimmed = trimBefore(END, limit)
  if trimmed == 0 then return end
  for _, place in ipairs(places) do
    place.lostUnread = math.max(trimmed - place.given, 0)
    place.lostPending = #redis.call('XPENDING', stream, place.name, first, '(' .. firstId(), trimmed)
  end
end`;

/** The same with no reads: it trims up to each place in turn. A node across a place counts whole. */
const COUNT_ROUGHLY = `
local function trimEstimating()
  table.sort(places, function(one, other) return isBefore(one.unread, other.unread) end)
  local trimmed = 0
  for _, place in ipairs(places) do
    trimmed = trimmed + trimBefore(place.unread, limit)
    place.given = trimmed
  end
  trimmed = trimmed + trimBefore(END, limit)
  for _, place in ipairs(places) do place.lostUnread, place.lostPending = trimmed - place.given, 0 end
end`;

/** Writes the record's `trimmed:<group>`, for the member that finds the gap. Pending entries it counts itself. */
const TELL_GROUP = `
local function tellGroup(place, precision)
  local field = 'trimmed:' .. place.name
  local gap = cjson.decode(fieldOf(record, field) or '{}')
  if gap.cursor ~= place.cursor then gap = { cursor = place.cursor, count = 0, precision = precision } end
  gap.count, gap.precision = gap.count + place.lostUnread, math.min(gap.precision, precision)
  redis.call('HSET', record, field, cjson.encode(gap))
end`;

/** Frees what all groups have finished, and only then what the limit takes. */
const TRIM_IN_ORDER = `
trimBefore(hindmost and hindmost.unfinished or END, kept)
if excessOver(limit) > 0 then
  if sees then trimCounting() else trimEstimating() end
end
local precision = sees and ${PRECISION.exact} or ${PRECISION.atMost}
for _, place in ipairs(places) do
  local count = place.lostUnread and place.lostUnread + place.lostPending or 0
  if count > 0 then
    if place.lostUnread > 0 then tellGroup(place, precision) end
    answer.losses = answer.losses or {}
    table.insert(answer.losses, { group = place.name, count = count, precision = precision })
  end
end
answer.hasMore = budget < ${MOST_TRIMMED / 2}
if hindmost and kept < limit and not answer.hasMore and excessOver(kept) > ${NODE_ENTRIES} then
  answer.heldBy = { group = hindmost.name, isSeen = not not sees }
end
return cjson.encode(answer)`;

const TRIM = script(
  BASICS,
  TRIM_WITHOUT_GROUPS,
  INFO,
  PLACE,
  FIND_PLACES,
  NOTED_PLACES,
  LOOK,
  TRIM_BEFORE,
  COUNT_EXACTLY,
  COUNT_ROUGHLY,
  TELL_GROUP,
  TRIM_IN_ORDER,
);

export interface Hold {
  group: string;
  /** If not, it is only what members have last noted. */
  isSeen: boolean;
}

export interface Trimmed {
  losses?: (Shortfall & { group: string })[];
  hasMore?: boolean;
  /** Who keeps the stream longer than `kept`. */
  heldBy?: Hold;
  /** Whether it has trimmed without knowing where the groups are. */
  isBlind?: boolean;
}

export async function trim({ send, keys }: Connection, retention: Retention): Promise<Trimmed> {
  const args = [`${retention.kept}`, `${retention.limit}`];
  return JSON.parse(String(await evaluate(send, TRIM, [keys.stream, keys.record], args)));
}
