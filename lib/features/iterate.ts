import type { AnyEvents, EventIterator, EventSource, NoEvents } from '../../types/events.js';
import type { IterationOptions } from '../../types/features.js';
import type { AnyEmitter, Listener, Name } from '../../types/internal.js';
import type { UnionListener } from '../../types/listeners.js';
import type { Checked, SelectedArgs, SelectedRecord, Selector } from '../../types/patterns.js';
import { toEntry } from '../core/listeners/entry.js';
import { kAsyncDispose } from '../platform/dispose.js';
import {
  listenToEach,
  readSelection,
  readSomeEvents,
  selects,
  union,
} from '../subscriptions/selection.js';
import { abortError, assertAtLeast, outOfRange } from '../tools/errors.js';
import { Group } from '../tools/group.js';
import { asyncIterator, PushIterator } from '../tools/push-iterator.js';
import { noop } from '../tools/values.js';
import { abortOn, readWaitOptions, WAIT_DEFAULTS } from './wait/start-wait.js';
import { listenForFailure } from './wait/wait-listeners.js';
import { Wait } from './wait/wait.js';

function readLimit(limit: unknown = Infinity): number {
  assertAtLeast(limit, 0, 'options.limit');
  if (Math.floor(limit as number) !== limit) throw outOfRange('options.limit', 'an integer', limit);
  return limit;
}

/** An async iterator of `{ event, args }`, on any emitter or `EventTarget`. It subscribes at the call. */
export function iterate<Own = AnyEvents, Extra = NoEvents, const Items extends Selector = Selector>(
  emitter: EventSource<Own, Extra>,
  eventNames: Checked<Own, Extra, Items>,
  options?:
    | UnionListener<SelectedArgs<Own, Extra, Items>>
    | IterationOptions<SelectedArgs<Own, Extra, Items>>,
): EventIterator<SelectedRecord<Own, Extra, Items>>;
export function iterate(emitter: unknown, eventNames: unknown, options?: unknown): unknown {
  const source = emitter as AnyEmitter;
  const wanted = readSomeEvents(eventNames);
  const settings = readWaitOptions(options, WAIT_DEFAULTS);
  const { predicate, priority, signal } = settings;
  const until = readSelection(
    (options as IterationOptions | undefined)?.until ?? [],
    'options.until',
  );
  let left = readLimit((options as IterationOptions | undefined)?.limit);

  // Listening may end ahead of the wait, which still has an async predicate's verdicts to act on.
  const listening = new Group();
  const events = new PushIterator<unknown>(noop);
  const wait = new Wait<void>(
    source,
    wanted,
    predicate,
    () => events.end(),
    (error) => events.fail(error),
  );
  wait.keep(() => () => listening.end());

  function accept(event: Name, args: unknown[]): void {
    events.push({ event, args });
    if (--left === 0) wait.resolve();
  }

  function entryFor(name: Name): Listener {
    const [isWanted, isLast] = [wanted, until].map((selection) => selects(selection, name));
    const hear: Listener = (...args) => {
      if (listening.ended) return;
      if (isWanted && predicate) void wait.offer(args, () => accept(name, args));
      else if (isWanted) accept(name, args);
      if (!isLast) return;
      listening.end();
      wait.afterVerdicts(() => wait.resolve());
    };
    return toEntry(hear, { priority });
  }

  function failureFor(name: Name): Listener {
    return (...args) => {
      if (listening.ended) return;
      listening.end();
      wait.rejectFor(name, args);
    };
  }

  if (signal?.aborted) wait.reject(abortError(signal.reason));
  else if (left === 0) wait.resolve();
  try {
    if (signal) abortOn(wait, signal, priority);
    const heard = union(wanted, until);
    listenToEach(listening, source, heard, entryFor);
    listenForFailure(listening, source, heard, settings, failureFor);
  } catch (error) {
    wait.end();
    throw error;
  }

  async function close() {
    wait.resolve();
    events.discard();
    return { value: undefined, done: true };
  }
  return asyncIterator({ next: () => events.next(), return: close, [kAsyncDispose]: close });
}
