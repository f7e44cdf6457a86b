import type { Caller, Name } from '../../types/internal.js';
import type { WaitSettings } from '../features/wait/options.js';
import { startWait } from '../features/wait/start-wait.js';
import type { Wait } from '../features/wait/wait.js';
import { readOneName, union } from '../subscriptions/selection.js';
import type { Log, Logged } from './log.js';
import type { Recording } from './recording.js';

const NEXT_DEFAULTS: WaitSettings = { timeout: 1000, rejectOn: [], priority: Infinity };

/** How many events an async predicate gets ahead of its verdicts. A bound keeps taking all linear. */
const LOOK_AHEAD = 32;

/** Feeds a wait the log's untaken events, past and future. */
function feed(wait: Wait, log: Log): void {
  const { awaited, settings } = wait;
  const failures = {
    names: settings.rejectOn.filter((name) => wait.isFailure(name)),
    patterns: [],
  };
  const read = log.search(union(awaited, failures));
  let undecided = 0;

  function consider(logged: Logged): void {
    const { event, args } = logged;
    if (wait.isFailure(event)) return wait.rejectFor(event, args);
    const turn = wait.offer(event, args, () => log.take(logged));
    if (!turn) return;
    undecided++;
    void turn.then(() => {
      undecided--;
      advance();
    });
  }

  function advance(): void {
    while (!wait.ended && undecided < LOOK_AHEAD) {
      const logged = read();
      if (!logged) return;
      consider(logged);
    }
  }

  wait.listening.keep(() => log.follow(awaited, 'takers', advance));
  wait.listening.keep(() => log.follow(failures, 'watchers', advance));
  advance();
}

/** Takes the oldest match of a log, past or future. */
export function takeNext(
  recording: Recording,
  name: Name,
  options: unknown,
  caller: Caller,
): Promise<unknown[]> {
  const { emitter, log, listening } = recording;
  function explain(): string {
    recording.keepHearing();
    const stop = listening.ended ? '; the recorder was stopped' : '';
    const gap = recording.gap ? ` ${recording.gap.reason}, so it may have been missed.` : '';
    return `${stop}.${gap}\n${log.summary()}`;
  }
  return startWait({
    emitter,
    select: () => readOneName(name),
    options,
    caller,
    callerName: 'next',
    defaults: NEXT_DEFAULTS,
    explain,
    feed: (wait) => feed(wait, log),
  });
}
