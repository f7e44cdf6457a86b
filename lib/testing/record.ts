import type { AnyEvents, AnyListener, NoEvents, Typed } from '../../types/events.js';
import type { Emitter, Name } from '../../types/internal.js';
import type { Recorder } from '../../types/testing.js';
import { labelOf } from '../core/settings.js';
import { assertObject, isOurs, readNames } from '../features/arguments.js';
import { errorAt } from '../features/error-at.js';
import { addObserver, RECORDER } from '../features/hooks.js';
import { spyOn } from '../features/spy.js';
import { startTimer } from '../features/timer.js';
import { collect, toUnsubscribe } from '../features/unsubscribe.js';
import { runWait } from '../features/run-wait.js';
import { assertAtLeast } from '../platform/errors.js';
import { show } from '../platform/inspect.js';
import { kDispose } from '../platform/listen.js';
import { isAmong, Log, type Logged, showEvent } from './log.js';

const DEFAULT_TIMEOUT = 1000;

/** Notes every event of any emitter from now on, without changing what the emitter does. */
export function record<Own = AnyEvents, Extra = NoEvents>(
  emitter: Typed<Own, Extra> & ({ emit: AnyListener } | { waitFor: AnyListener }),
): Recorder<Own, Extra>;
export function record(emitter: object): unknown {
  const log = new Log();
  const note = (event: unknown, ...args: unknown[]) => log.add({ event: event as Name, args });
  // A hook also sees `emitResult` and `emitAsync`, which do not go through `emit`.
  const stop = toUnsubscribe(
    isOurs(emitter) ? addObserver(emitter, RECORDER, note) : spyOn(emitter as Emitter, note),
  );

  function next(name: Name, options?: unknown): Promise<unknown[]> {
    return runWait({
      emitter,
      names: [name],
      options,
      caller: next,
      defaults: { timeout: DEFAULT_TIMEOUT, rejectOn: [] },
      explain: () => `.\n${log.summary()}`,
      start(wait, names, rejectOn) {
        const consider = (logged: Logged) => {
          const { event, args } = logged;
          if (isAmong(event, names)) wait.offer(args, () => log.take(logged) && wait.resolve(args));
          else if (isAmong(event, rejectOn)) wait.rejectFor(event, args);
        };
        wait.keep(() => log.follow(consider));
        log.untaken().forEach(consider);
      },
    });
  }

  function none(name: Name, options: { within?: number } = {}): Promise<void> {
    const error = errorAt(none);
    return new Promise((resolve, reject) => {
      const names = readNames([name]);
      assertObject(options, 'options');
      const { within = 0 } = options;
      assertAtLeast(within, 0, 'options.within');
      collect((group, end) => {
        const consider = (logged: Logged) => {
          if (!isAmong(logged.event, names)) return false;
          const expected = `Expected no ${show(name)} on ${labelOf(emitter)} within ${within} ms`;
          reject(error('AssertionError', `${expected}, but saw ${showEvent(logged)}`));
          end();
          return true;
        };
        const pass = () => {
          resolve();
          end();
        };
        if (log.untaken().some(consider)) return;
        group.keep(() => log.follow(consider));
        if (options.within === undefined) pass();
        else group.keep(() => startTimer(within, pass));
      });
    });
  }

  return { events: log.events, next, none, stop, [kDispose]: stop };
}
