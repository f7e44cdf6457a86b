// Gives dead letters back to their group.
import { randomId } from '../../../tools/random-id.js';
import { evaluate, INFO, script } from '../../lua.js';
import { BELL_SUFFIX } from '../../places.js';
import type { Connection } from '../../session.js';
import { laneKeysOf } from '../keys.js';

/**
 * Reads the letters. Redis undoes nothing when a script fails, so it tries XDEL ahead of XADD. That also lets a
 * full server move them.
 */
const FIND_LETTERS = `
local stream, record, again, letters = unpack(KEYS)
local group, mark, found = ARGV[1], ARGV[2], {}
redis.call('XDEL', letters, '0-0')
for at = 3, #ARGV do found[#found + 1] = redis.call('XRANGE', letters, ARGV[at], ARGV[at])[1] end
if not found[1] then return 0 end`;

/** Writes the group's second stream, and the record's `again:<group>`, by which members learn of it. */
const MOVE_LETTERS = `
if not infoOn('GROUPS', again)[group] then redis.call('XGROUP', 'CREATE', again, group, 0, 'MKSTREAM') end
redis.call('HSET', record, 'again:' .. group, mark)
for _, letter in ipairs(found) do
  redis.call('XADD', again, '*', unpack(letter[2]))
  redis.call('XDEL', letters, letter[1])
end`;

/** Removes the bell, which wakes the idle members. They make it again. */
const WAKE_MEMBERS = `
redis.pcall('XGROUP', 'DESTROY', stream, group .. '${BELL_SUFFIX}')`;

const REVIVE = script(INFO, FIND_LETTERS, MOVE_LETTERS, WAKE_MEMBERS, 'return #found');

/** Returns how many of the letters were there. No ID may be given twice. */
export function revive(
  { send, keys }: Connection,
  group: string,
  deadLetters: string,
  ids: string[],
): Promise<number> {
  const [again] = laneKeysOf(keys, group, 'again');
  const used = [keys.stream, keys.record, again, deadLetters];
  return evaluate(send, REVIVE, used, [group, randomId(), ...ids]) as Promise<number>;
}
