import type { AnyEmitter, Caller, Name } from '../../types/internal.js';
import type { NoneOptions } from '../../types/testing.js';
import { labelOf } from '../core/dispatch/settings.js';
import { warnOfUnknownOptions } from '../core/listeners/unknown-options.js';
import { type OnMatch, Wait } from '../features/wait/wait.js';
import { show } from '../platform/inspect.js';
import { assertObject } from '../subscriptions/arguments.js';
import { readOneName } from '../subscriptions/selection.js';
import { errorAt } from '../tools/error-at.js';
import { assertAtLeast, assertOption } from '../tools/errors.js';
import type { Group } from '../tools/group.js';
import { startTimer } from '../tools/timer.js';
import { type Log, showEvent } from './log.js';

export interface Recording {
  emitter: AnyEmitter;
  log: Log;
  /** Ends when the recorder is stopped. */
  recording: Group;
}

/** Rejects if a log has the event untaken, or gets it in time. */
export function expectNone(
  { emitter, log, recording }: Recording,
  name: Name,
  given: unknown,
  caller: Caller,
): Promise<void> {
  const error = errorAt(caller);
  return new Promise((resolve, reject) => {
    const events = readOneName(name);
    const { within, predicate } = readNoneOptions(given);
    const expected = `Expected no ${show(name)} on ${labelOf(emitter)} within ${within ?? 0} ms`;
    const failure = (reason: string) => error('AssertionError', `${expected}, but ${reason}`);
    const saw: OnMatch = (args, event) => reject(failure(`saw ${showEvent({ event, args })}`));
    const settings = { predicate, timeout: Infinity, rejectOn: [], priority: Infinity };
    const wait = new Wait(emitter, events, settings, saw, reject);

    const read = log.search(events.names);
    function check(): void {
      while (!wait.ended) {
        const logged = read();
        if (!logged) return;
        void wait.offer(logged.event, logged.args);
      }
    }
    function pass(): void {
      wait.listening.end();
      wait.afterVerdicts(resolve);
    }
    check();
    if (within === undefined) return pass();

    // A stopped recorder cannot tell that nothing came.
    const { listening } = wait;
    function onStop(): void {
      if (!listening.ended) wait.reject(failure('the recorder was stopped'));
    }
    if (recording.ended) onStop();
    else recording.keep(() => onStop);
    listening.keep(() => log.follow(name, 'watchers', check));
    listening.keep(() => startTimer(within, pass));
    const leaveRecording = () => recording.drop(onStop);
    if (listening.ended) leaveRecording();
    else listening.keep(() => leaveRecording);
  });
}

function readNoneOptions(given: unknown = {}): NoneOptions {
  const options = (typeof given === 'function' ? { predicate: given } : given) as NoneOptions;
  assertObject(options, 'options');
  warnOfUnknownOptions('none', options, ['within', 'timeout', 'predicate']);
  const key = options.within === undefined ? 'timeout' : 'within';
  const { [key]: within, predicate } = options;
  if (within !== undefined) assertAtLeast(within, 0, `options.${key}`);
  assertOption(predicate, 'function', 'predicate');
  return { within, predicate };
}
