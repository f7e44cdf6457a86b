// The parts that a group's scripts share. Each pending entry belongs to a consumer: a member, or one
// of the three kinds below, which only hold entries between attempts.

/** What their names start with. */
export const HOLDER = 'emitpipe:';
/** Its entries are due once they have been idle for `claimAfter`. */
export const RETRY = `${HOLDER}retry`;
/** Its entries may be what ended their member's process, and so are tried alone. */
export const ALONE = `${HOLDER}alone`;
/** With a time at its end, a shelf: its entries are not looked at before then. */
export const SHELF = `${HOLDER}until:`;

export const GROUP = `
local stream, record, state = unpack(KEYS)
local group = ARGV[1]`;

/** Writes nothing, but as a write that frees memory. After that a full server takes the others too. */
export const FREEING_WRITE = `
redis.call('HDEL', state, '')`;

/** Reads the ID of the entry that emitpipe wrote before this one. */
export const PREVIOUS = `
local function previousOf(entry)
  local fields = entry[2]
  return fields[3] == 'previous' and fields[4]:match('^%d+-%d+$') or '0-0'
end`;

/** Reads the state's `alive:<member>`. Another program's consumer has none, and goes by its idle time. */
export const LIVENESS = `
local function aliveUntil(name) return tonumber(fieldOf(state, 'alive:' .. name)) end
local function isMember(name) return name:sub(1, ${HOLDER.length}) ~= '${HOLDER}' end
local function isAlive(consumer, lease)
  return (aliveUntil(consumer.name) or now - consumer.idle + lease) >= now
end`;

/** Writes the pending list, and removes the state's `done:<id>`. */
export const FINISH = `
local function doneFieldsOf(ids)
  local fields = {}
  for index, id in ipairs(ids) do fields[index] = 'done:' .. id end
  return unpack(fields)
end
local function finish(ids)
  redis.call('XACK', stream, group, unpack(ids))
  redis.call('HDEL', state, doneFieldsOf(ids))
end`;

/** Reads the pending list, at a cost that does not grow with it. An item is an ID, its consumer, its idle time and its attempts. */
export const PENDING = `
local function pendingOf(consumer, count)
  return redis.call('XPENDING', stream, group, '-', '+', count, consumer)
end
local function isHeldBy(consumer, id)
  return redis.call('XPENDING', stream, group, id, id, 1, consumer)[1]
end`;
