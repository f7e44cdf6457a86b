// The step that `allowIf` adds. Only `true` lets the event go on, whichever copy's run takes it.
import type { Emit, Hook, Listener, Name, Traits } from '../../../types/internal.js';
import { showReceived } from '../../platform/inspect.js';
import { codedError } from '../../tools/errors.js';
import { isThenable } from '../../tools/values.js';
import { toEntry, unwrap } from '../listeners/entry.js';
import { nameCheck, unawaitedError, watchRejection } from './failures.js';
import { Run } from './run.js';

/** A run of any copy. One of 1.1 has the last two in place of `stoppedBy` and `awaited`. */
interface AnyRun extends Emit {
  stoppedBy: Listener | undefined;
  stopped?: boolean;
  awaitedBy?: unknown;
}

export interface Check extends Pick<Traits, 'label' | 'events'> {
  check: Listener;
  selects(name: Name): boolean;
  /** Whether the check gets the event's name ahead of the args. */
  isToldName: boolean;
}

export function checkHook({ check, selects, isToldName, label, events }: Check): Hook {
  /** The run of 1.1 that is about to call `before`. */
  let olderRun: AnyRun | undefined;

  /** A hot list calls this, and hands the emit over to a run unless it returns `undefined`. */
  const before: Listener = function (name, ...args) {
    if (olderRun) return hear(olderRun);
    if (!selects(name as Name)) return undefined;
    const verdict = isToldName ? check.call(this, name, ...args) : Reflect.apply(check, this, args);
    if (verdict === true) return undefined;
    return isThenable(verdict) ? verdict : toResult(verdict, name as Name);
  };

  function toResult(verdict: unknown, name: Name): false | undefined {
    if (verdict === true) return undefined;
    if (!verdict) return false;
    const message = `${nameCheck(before, name)} must return true or a falsy value. Received ${showReceived(verdict)}`;
    throw Object.assign(codedError(TypeError, 'ERR_INVALID_RETURN_VALUE', message), {
      cause: verdict,
    });
  }

  /** The run counts as stopped until the verdict is in, since an older one goes on after a failure. */
  function hear(run: AnyRun): unknown {
    olderRun = undefined;
    stop(run, before);
    const result = before.call(run.emitter, run.name, ...run.args);
    if (!isThenable(result)) return decide(run, result);
    if (run.awaited || run.awaitedBy)
      return Promise.resolve(result).then((verdict) => decide(run, toResult(verdict, run.name)));
    if (run instanceof Run) return result;
    watchRejection(run, result);
    throw unawaitedError(run, before);
  }

  function decide(run: AnyRun, result: unknown): void {
    if (result === undefined) stop(run, undefined);
  }

  toEntry(before, {}, { guard: true, kind: 'check', label, events });
  before.listener = unwrap(check);
  before._entry!.hear = hear;
  return {
    kind: 'interceptor',
    before,
    selects,
    onRun(run: AnyRun) {
      olderRun = run;
    },
  };
}

function stop(run: AnyRun, step: Listener | undefined): void {
  run.stoppedBy = step;
  if ('stopped' in run) run.stopped = !!step;
}
