import type { Caller, Listener } from '../../types/internal.js';
import type { NoneOptions } from '../../types/testing.js';
import { labelOf } from '../core/dispatch/settings.js';
import { warnOfUnknownFilter } from '../core/listeners/unknown-options.js';
import { warnOfIdleCheck } from '../features/wait/idle-predicates.js';
import { toOptions } from '../features/wait/options.js';
import { toPredicate } from '../features/wait/to-predicate.js';
import { type OnMatch, Wait } from '../features/wait/wait.js';
import { matcherOf } from '../subscriptions/arguments.js';
import { readSomeEvents, selects, showSelection } from '../subscriptions/selection.js';
import { errorAt } from '../tools/error-at.js';
import { assertAtLeast, assertOption } from '../tools/errors.js';
import { startTimer } from '../tools/timer.js';
import { showEvent } from './log.js';
import { warnOfUnrecorded, watchForAssertions } from './mistakes.js';
import type { Recording } from './recording.js';

/** Rejects if a log has one of the events untaken, or gets one in time. */
export function expectNone(
  recording: Recording,
  names: unknown,
  given: unknown,
  caller: Caller,
): Promise<void> {
  const { emitter, log, listening: running } = recording;
  const error = errorAt(caller);
  return new Promise((resolve, reject) => {
    const events = readSomeEvents(names);
    const { within, predicate } = readNoneOptions(given);
    warnOfUnrecorded(events);
    const expected = `Expected no ${showSelection(events)} on ${labelOf(emitter)} within ${within ?? 0} ms`;
    const failure = (reason: string) => error('AssertionError', `${expected}, but ${reason}`);
    const saw: OnMatch = (args, event) => reject(failure(`saw ${showEvent({ event, args })}`));
    const settings = { predicate, timeout: Infinity, rejectOn: [], priority: Infinity };
    const wait = new Wait(emitter, events, settings, saw, reject);

    const read = log.search(events);
    function check(): void {
      while (!wait.ended) {
        const logged = read();
        if (!logged) return;
        void wait.offer(logged.event, logged.args);
      }
    }
    function pass(): void {
      wait.listening.end();
      recording.keepHearing();
      const isHidden = [...recording.stubbed].some((name) => selects(events, name));
      if (isHidden) wait.reject(failure('emit was called with it, and a stub took the call'));
      else wait.afterVerdicts(resolve);
    }
    const { listening } = wait;
    listening.keep(() => log.follow(events, 'watchers', check));
    check();
    if (within === undefined) return pass();

    // A stopped recorder cannot tell that nothing came.
    function onStop(): void {
      if (!listening.ended) wait.reject(failure('the recorder was stopped'));
    }
    if (running.ended) onStop();
    else running.keep(() => onStop);
    listening.keep(() => startTimer(within, pass));
    const leaveRecorder = () => running.drop(onStop);
    if (listening.ended) leaveRecorder();
    else listening.keep(() => leaveRecorder);
  });
}

function readNoneOptions(given: unknown = {}): NoneOptions {
  const options = toOptions<NoneOptions>(given);
  if (matcherOf(options))
    warnOfIdleCheck(
      'none() ignores a pattern in the place of its options. Give the names as one array.',
    );
  else warnOfUnknownFilter('none', options, ['within', 'timeout', 'predicate']);
  const key = options.within === undefined ? 'timeout' : 'within';
  const within = options[key];
  if (within !== undefined) assertAtLeast(within, 0, `options.${key}`);
  const predicate = toPredicate(options.predicate) as Listener | undefined;
  assertOption(predicate, 'function', 'predicate');
  return { within, predicate: predicate && watchForAssertions(predicate) };
}
