// The leak warning, for subscriptions to one pattern.
import type { Matcher } from '../../../types/internal.js';
import { warnOfLeak } from '../../core/listeners/table.js';
import { keyOfPattern } from '../selection.js';

interface Tally {
  count: number;
  warned: boolean;
}

const tallies = new WeakMap<object, Map<string, Tally>>();

/** Counts a subscription, until the returned function is called. */
export function countForLeak(emitter: object, pattern: Matcher): () => void {
  const byPattern = tallies.get(emitter) ?? new Map<string, Tally>();
  const key = keyOfPattern(pattern);
  const tally = byPattern.get(key) ?? { count: 0, warned: false };
  byPattern.set(key, tally);
  tallies.set(emitter, byPattern);
  const limit = (emitter as { getMaxListeners?(): number }).getMaxListeners?.() ?? 0;
  tally.count++;
  if (tally.count > limit && limit > 0 && !tally.warned) {
    tally.warned = true;
    warnOfLeak(emitter, pattern.text, tally.count, limit);
  }
  return () => {
    tally.count--;
    if (!tally.count) byPattern.delete(key);
  };
}
