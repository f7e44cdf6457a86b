// The parts of a poll that take entries from one attempt to the next. None costs more as more is pending.
import { PRECISION } from '../../losses.js';
import { MAX_RETRY_DELAY_MS } from '../../session.js';
import { LONGEST_MS } from '../../settings.js';
import { ALONE, RETRY, SHELF } from './pending.js';

/** How many entries of dead members one poll moves. */
const MOST_TAKEN_OVER = 200;
/** While no more than these wait in `RETRY`, they stay there, where a member of 1.2 looks for them. */
const FEW = 100;
/** `claimAfter` may be changed, so what waits for it is looked at again after this long. */
const LONGEST_ON_SHELF_MS = 300_000;
/** Time for every member to reconnect. */
const GRACE_MS = 2 * MAX_RETRY_DELAY_MS;
/** A newcomer mostly finds members that are really dead, and may not stay long itself. This is time for a poll. */
const NEWCOMERS_GRACE_MS = 250;

/** Writes an entry's consumer, the time from which it is idle, and its attempts. One that was trimmed is a loss. */
export const MOVE = `
local LONG_AGO = 1
local function lose(id)
  finish({ id })
  addLoss(1, ${PRECISION.exact})
end
local function move(id, consumer, since, attempts)
  local isMoved = redis.call('XCLAIM', stream, group, consumer, 0, id, 'TIME', since, 'RETRYCOUNT', attempts, 'JUSTID')[1]
  if not isMoved then lose(id) end
  return isMoved
end
local function removeConsumer(name)
  redis.call('XGROUP', 'DELCONSUMER', stream, group, name)
  redis.call('HDEL', state, 'alive:' .. name, 'spared:' .. name)
end`;

/**
 * Writes the shelves, and the state's `due`, which is the first one's time. Times are rounded up by at most a
 * thirty-second, so shelves are few. A member of 1.2 takes a shelf for a member that dies at that time.
 */
export const SHELVES = `
local due = tonumber(fieldOf(state, 'due'))
local function shelve(id, delay, since, attempts)
  local grain = 2 ^ math.max(math.floor(math.log(delay / 32) / math.log(2)), 5)
  local time = (math.floor((now + delay) / grain) + 1) * grain
  if not move(id, '${SHELF}' .. time, since, attempts) then return end
  due = math.min(due or time, time)
  redis.call('HSET', state, 'alive:${SHELF}' .. time, time, 'due', due)
end
local function findFirstShelf(consumers)
  due = nil
  for name in pairs(consumers) do
    local time = tonumber(name:match('^${SHELF}(%d+)$'))
    if time then due = math.min(due or time, time) end
  end
  if due then redis.call('HSET', state, 'due', due) else redis.call('HDEL', state, 'due') end
end`;

/** Writes where each unfinished entry waits, and the state's `done:<id>` for one that is partly done. */
export const PUT_BACK = `
local function putBack(left)
  if left.done:find('1') then redis.call('HSET', state, 'done:' .. left.id, left.done) end
  if left.delay then return shelve(left.id, left.delay, LONG_AGO, left.attempts) end
  move(left.id, left.isSuspect and '${ALONE}' or '${RETRY}', left.hasFailed and now or LONG_AGO, left.attempts)
end
for _, left in ipairs(ask.unfinished) do
  if isHeldBy(me, left.id) then putBack(left) end
end`;

/** Reads the member's own entries. What it does not know of was in a lost reply, and counts as no attempt. */
export const RECONCILE = `
if ask.held then
  for _, held in ipairs(pendingOf(me, 2 ^ 31)) do
    if not ask.held[held[1]] then move(held[1], '${RETRY}', LONG_AGO, math.max(held[4] - 1, 0)) end
  end
end`;

/** Writes the state's `alive:<member>` and `heardAt`. */
export const HEARTBEAT = `
local heardAt, sweepAt, deadline = unpack(redis.call('HMGET', state, 'heardAt', 'sweepAt', 'alive:' .. me))
redis.call('HSET', state, 'alive:' .. me, now + terms.lease, 'heardAt', now)
if not deadline then redis.call('XGROUP', 'CREATECONSUMER', stream, group, me) end`;

/**
 * If no member at all was heard for long, Redis may have been the silent one. This then writes that the others live a
 * little longer. `spared:<member>` has that happen only once, unless that member is heard again.
 */
export const SPARE = `
if now - (heardAt or 0) > terms.lease / 2 then
  local extended = now + (deadline and ${GRACE_MS} or ${NEWCOMERS_GRACE_MS})
  for name in pairs(infoOn('CONSUMERS', stream, group)) do
    local current = isMember(name) and aliveUntil(name)
    if name ~= me and current and current < extended and current ~= tonumber(fieldOf(state, 'spared:' .. name)) then
      sweepAt, answer.sweepIn = extended, extended - now
      redis.call('HSET', state, 'alive:' .. name, extended, 'spared:' .. name, extended, 'sweepAt', sweepAt)
    end
  end
end`;

/** Reads the consumers, and moves the entries of dead members. `sweepAt` has one member do that for all. */
export const SWEEP = `
local budget = ${MOST_TAKEN_OVER}
local function dismiss(name)
  local page = pendingOf(name, budget)
  for _, held in ipairs(page) do
    local isSuspect = terms.aloneAfter and held[4] >= terms.aloneAfter
    move(held[1], isSuspect and '${ALONE}' or '${RETRY}', LONG_AGO, held[4])
  end
  if #page < budget then removeConsumer(name) end
  budget = budget - #page - 1
end
if ask.claims and tonumber(sweepAt or 0) < now then
  local consumers = infoOn('CONSUMERS', stream, group)
  for name, consumer in pairs(consumers) do
    if budget > 0 and isMember(name) and not isAlive(consumer, terms.lease) then dismiss(name) end
  end
  findFirstShelf(consumers)
  if budget > 0 then redis.call('HSET', state, 'sweepAt', now + math.floor(terms.round / 2))
  else answer.hasMore = true end
end`;

/** Reads a pending entry, and writes that it is the member's, for its next attempt. */
export const TAKE = `
local function take(held, hasFailed)
  local id, attempt = held[1], held[4] + 1
  local entry = redis.call('XRANGE', stream, id, id)[1]
  if not entry then return lose(id) end
  move(id, me, now, attempt)
  handOut(entry, attempt, hasFailed)
end`;

/** Reads `ALONE`. A member that takes an entry from there gets no other. */
export const CLAIM_SUSPECT = `
if ask.claims then
  local suspects = pendingOf('${ALONE}', 2)
  if suspects[1] and ask.takesSuspect then
    take(table.remove(suspects, 1), false)
    ask.count, answer.isAlone = #entries, true
  end
  answer.hasSuspects = #suspects > 0
end`;

/** Reads the first shelf, if its time has come, and `RETRY`. It shelves what is not due and is in the way. */
export const CLAIM_DUE = `
local function isDue(held) return held[3] >= terms.claimAfter end
local function pageOf(holder)
  local page = pendingOf(holder, room())
  for _, held in ipairs(page) do
    if not isDue(held) then return pendingOf(holder, room() + ${FEW}), room() + ${FEW} end
  end
  return page, room()
end
local function claimFrom(holder)
  local page, size = pageOf(holder)
  local mayStay = holder == '${RETRY}' and #page < size
  for _, held in ipairs(page) do
    if isDue(held) then
      if room() > 0 then take(held, holder ~= '${RETRY}' or held[3] < ${LONGEST_MS}) end
    elseif not mayStay then
      shelve(held[1], math.min(terms.claimAfter - held[3], ${LONGEST_ON_SHELF_MS}), now - held[3], held[4])
    end
  end
  if #page == size then answer.hasMore = true end
end
if ask.claims then
  if room() > 0 and due and due <= now then
    local shelf = '${SHELF}' .. due
    claimFrom(shelf)
    if not pendingOf(shelf, 1)[1] then
      removeConsumer(shelf)
      findFirstShelf(infoOn('CONSUMERS', stream, group))
    end
  end
  if room() > 0 then claimFrom('${RETRY}') end
  if room() == 0 or (due and due <= now) then answer.hasMore = true end
end
answer.dueIn = due and due - now`;

/** Removes the member, and with the last one what they kept in the state for each other. */
export const LEAVE = `
if ask.leaves then
  dismiss(me)
  isLastToLeave = true
  for name in pairs(infoOn('CONSUMERS', stream, group)) do
    if isMember(name) then isLastToLeave = false end
  end
  if isLastToLeave then redis.call('HDEL', state, 'heardAt', 'sweepAt') end
end`;
