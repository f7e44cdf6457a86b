// The keys of a group. Its dead letters are tried again on a second stream, which no one else reads.
import type { StreamKeys } from '../keys.js';

export type LaneName = 'main' | 'again';

/** A stream, the main stream's record, and the hash that stands beside the group on that stream. */
export function laneKeysOf(
  { stream, record }: StreamKeys,
  group: string,
  lane: LaneName,
): string[] {
  return lane === 'main'
    ? [stream, record, `${record}:group:${group}`]
    : [`${record}:again:${group}`, record, `${record}:again-group:${group}`];
}
