// The parts of a poll that find what was trimmed before the group was done with it, and see that it is told.
import { PRECISION } from '../../losses.js';

/** Adds to the answer's `loss`. */
export const ADD_LOSS = `
local function addLoss(count, precision)
  local loss = answer.loss or { count = 0, precision = precision }
  loss.count, loss.precision = loss.count + count, math.min(loss.precision, precision)
  answer.loss = loss
end`;

/** Reads the record's `last`, and `trimmed:<group>`, where a sender leaves its count. It moves the cursor past a gap at the end. */
export const FIND_GAPS = `
local function noteGap(after)
  local gap = cjson.decode(fieldOf(record, 'trimmed:' .. group) or '{}')
  if gap.cursor == after then addLoss(gap.count, gap.precision) else addLoss(0, ${PRECISION.unknown}) end
  redis.call('HDEL', record, 'trimmed:' .. group)
end
local behind = groups[group]['last-delivered-id']
for _, entry in ipairs(read) do
  local previous = previousOf(entry)
  if previous ~= behind and isBefore(behind, previous) then noteGap(behind) end
  behind = entry[1]
end
local last = isAtEnd and fieldOf(record, 'last')
if last and isBefore(cursor, last) then
  noteGap(cursor)
  cursor = last
  redis.call('XGROUP', 'SETID', stream, group, last)
end`;

/**
 * Reads and writes the state's `lost` and `loss`. A loss stays there until the member that found it has had
 * the answer. If that member dies, another tells of it.
 */
export const KEEP_LOSS = `
local finder, noted = unpack(redis.call('HMGET', state, 'lost', 'loss'))
if finder and (finder == me or not aliveUntil(finder)) then
  -- A member of 1.2 writes only its name.
  local untold = cjson.decode(noted or '{}')
  if untold.finder ~= finder then addLoss(0, ${PRECISION.unknown})
  elseif finder ~= me or untold.poll ~= ask.lastAnswered then addLoss(untold.count, untold.precision) end
  redis.call('HDEL', state, 'lost', 'loss')
end
if answer.loss and not ask.leaves then
  local untold = { finder = me, poll = ask.number, count = answer.loss.count, precision = answer.loss.precision }
  redis.call('HSET', state, 'lost', me, 'loss', cjson.encode(untold))
end`;
