// The parts that scripts of every kind are built from. Users' text reaches a script only as its keys and arguments.
import type { Argument, Send } from './clients/driver.js';

/** Redis reads and hashes a script at each call, so its indents and comments are left out. */
export function script(...parts: string[]): string {
  const lines = parts.flatMap((part) => part.split('\n')).map((line) => line.trim());
  return lines.filter((line) => line && !line.startsWith('--')).join('\n');
}

export function evaluate(
  send: Send,
  source: string,
  keys: string[],
  args: Argument[],
): Promise<unknown> {
  return send((['EVAL', source, `${keys.length}`, ...keys] as Argument[]).concat(args));
}

/** Reads a hash, or compares two IDs. No released ACL line has HGET. */
export const BASICS = `
local function fieldOf(key, name) return redis.call('HMGET', key, name)[1] end
local function isBefore(id, other)
  local time, sequence = id:match('(%d+)-(%d+)')
  local otherTime, otherSequence = other:match('(%d+)-(%d+)')
  return time + 0 < otherTime + 0 or (time + 0 == otherTime + 0 and sequence + 0 < otherSequence + 0)
end`;

/** Reads the server's clock. */
export const CLOCK = `
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)`;

/** Reads a stream's groups or a group's consumers, by their names. A key that is not there has none. */
export const INFO = `
local function infoOn(...)
  local reply, items = redis.pcall('XINFO', ...), {}
  if reply.err and not reply.err:find('no such key') then error(reply) end
  for _, fields in ipairs(reply) do
    local item = {}
    for at = 1, #fields, 2 do item[fields[at]] = fields[at + 1] end
    items[item.name] = item
  end
  return items
end`;
