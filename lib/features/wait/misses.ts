// What came close to ending a wait, for the message of its timeout.
import type { Emit } from '../../../types/internal.js';
import { describeStop } from '../../core/dispatch/outcome.js';
import { show } from '../../platform/inspect.js';
import { onNode } from '../../platform/on-node.js';
import type { WaitSettings } from './options.js';
import { describeRemoval, type Subscribed } from './removal.js';

export interface Misses extends Subscribed {
  readonly settings: WaitSettings;
  turnedDown: number;
  /** The args that came nearest to what the predicate expects, or else the last ones. */
  nearest?: unknown[] | undefined;
  /** Whether the predicate has returned anything but `undefined`. */
  hasAnswered?: boolean;
  lastStopped?: Emit;
}

const NO_ANSWER = '; it returned only undefined. If it calls expect(), use matching() in its place';

export function noteTurnedDown(misses: Misses, args: unknown[], verdict: unknown): void {
  const { predicate, timeout } = misses.settings;
  if (onNode && timeout === Infinity) return;
  misses.turnedDown++;
  misses.nearest = predicate?._expectation?.nearer(args, misses.nearest) ?? args;
  if (onNode && verdict !== undefined) misses.hasAnswered = true;
}

export function describeMisses(misses: Misses): string {
  const { predicate } = misses.settings;
  const { turnedDown, nearest, hasAnswered, lastStopped } = misses;
  const last = nearest ? `, the last with ${show(nearest)}` : '';
  return (
    (predicate ? `; the predicate turned down ${turnedDown} event(s)` : '') +
    (predicate?._expectation?.tell(nearest) ?? last) +
    (onNode && nearest && !hasAnswered ? NO_ANSWER : '') +
    (lastStopped ? `; ${showStop(lastStopped)}` : '') +
    (onNode ? describeRemoval(misses) : '')
  );
}

function showStop(emit: Emit): string {
  const { kind, label, proc } = describeStop(emit);
  return `${show(emit.name)} was emitted, but stopped by the ${kind} ${label || `${proc}`.slice(0, 80)}`;
}
