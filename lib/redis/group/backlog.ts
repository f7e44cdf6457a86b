// What a group has yet to do.
import type { Backlog } from '../../../types/redis.js';
import { START } from '../position.js';
import type { Connection } from '../session.js';
import type { GroupSettings } from '../settings.js';
import { laneKeysOf, type LaneName } from './keys.js';
import { type Census, countEntries, takeCensus } from './scripts/census.js';

/**
 * Counts on both sides of the cursor in turn, until the shorter one ends. Redis's own `lag` is missing
 * for many groups, and wrong on Redis 7.0 once entries have been trimmed.
 */
async function countUnread(connection: Connection, stream: string, { cursor, length }: Census) {
  const ahead = { after: cursor, upTo: '+', count: 0 };
  const behind = { after: START, upTo: cursor, count: 0 };
  for (let side = ahead; ; side = side === ahead ? behind : ahead) {
    const [count, next] = await countEntries(connection, stream, side.after, side.upTo);
    side.count += count;
    if (!next) return side === ahead ? ahead.count : length - behind.count;
    side.after = next;
  }
}

async function backlogOfLane(connection: Connection, group: GroupSettings, lane: LaneName) {
  const census = await takeCensus(connection, group, lane);
  if (!census) return undefined;
  const [stream] = laneKeysOf(connection.keys, group.name, lane);
  return { ...census, waiting: census.ready + (await countUnread(connection, stream, census)) };
}

/** There is none if there is no such group. */
export async function readBacklog(
  connection: Connection,
  group: GroupSettings,
): Promise<Backlog | undefined> {
  const main = await backlogOfLane(connection, group, 'main');
  if (!main) return undefined;
  const again = await backlogOfLane(connection, group, 'again');
  const dead = (await connection.send(['XLEN', group.deadLetters])) as number;
  return {
    waiting: main.waiting + (again?.waiting ?? 0),
    active: main.active + (again?.active ?? 0),
    delayed: main.delayed + (again?.delayed ?? 0),
    dead,
    members: main.members,
  };
}
