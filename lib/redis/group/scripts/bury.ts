// Moves events to the dead letters.
import type { Argument } from '../../clients/driver.js';
import { BASICS, evaluate, script } from '../../lua.js';
import type { Connection } from '../../session.js';
import { DEFAULT_RETENTION } from '../../settings.js';
import { laneKeysOf, type LaneName } from '../keys.js';
import { FINISH, FREEING_WRITE, GROUP, PENDING } from './pending.js';

/** A full server refuses a letter. But one whose entry may hold the stream would then keep it full for ever. */
const MAKE_WAY = `
if redis.call('XLEN', stream) > ${DEFAULT_RETENTION.kept} then ${FREEING_WRITE} end`;

/** Writes the letters, each given as a count and that many fields, and then that their events are done. */
const ADD_LETTERS = `
local member, id, done, at = ARGV[2], ARGV[3], ARGV[4], 5
if not isHeldBy(member, id) or fieldOf(state, 'done:' .. id) == done then return 0 end
while ARGV[at] do
  redis.call('XADD', KEYS[4], '*', unpack(ARGV, at + 1, at + ARGV[at]))
  at = at + ARGV[at] + 1
end
if done:find('0') then redis.call('HSET', state, 'done:' .. id, done) else finish({ id }) end
return 1`;

const BURY = script(BASICS, GROUP, PENDING, FINISH, MAKE_WAY, ADD_LETTERS);

export interface Burial {
  lane: LaneName;
  member: string;
  id: string;
  /** A `1` for each of the entry's events that is then done. */
  done: string;
  deadLetters: string;
  /** The fields of each entry to add there. */
  letters: Argument[][];
}

/** Returns `false` if the entry is no longer the member's, or this has been done before. */
export async function bury(
  { send, keys }: Connection,
  group: string,
  { lane, member, id, done, deadLetters, letters }: Burial,
): Promise<boolean> {
  const counted = letters.flatMap((fields) => [`${fields.length}`, ...fields]);
  const used = [...laneKeysOf(keys, group, lane), deadLetters];
  return !!(await evaluate(send, BURY, used, [group, member, id, done, ...counted]));
}
