import type { AnyEvents, AnyListener, HasOn, NoEvents, Typed } from '../../types/events.js';
import type { AnyEmitter, Name } from '../../types/internal.js';
import type { OptionsOrIndex } from '../../types/options.js';
import type { Recorder, RecordOptions } from '../../types/testing.js';
import { labelOf } from '../core/dispatch/settings.js';
import type { WaitSettings } from '../features/wait/options.js';
import { startWait } from '../features/wait/start-wait.js';
import type { Wait } from '../features/wait/wait.js';
import { kDispose } from '../platform/dispose.js';
import { warn } from '../platform/warn.js';
import { optionsAmong } from '../subscriptions/arguments.js';
import { everyEvent } from '../subscriptions/hooks.js';
import { listen } from '../subscriptions/listen.js';
import { readOneName } from '../subscriptions/selection.js';
import { spies } from '../subscriptions/spy.js';
import { toUnsubscribe } from '../subscriptions/unsubscribe.js';
import { assertOption } from '../tools/errors.js';
import { Group } from '../tools/group.js';
import { deepCopy } from './deep-copy.js';
import { Log, type Logged } from './log.js';
import { expectNone } from './none.js';

const NEXT_DEFAULTS: WaitSettings = { timeout: 1000, rejectOn: [], priority: Infinity };

/** How many events an async predicate gets ahead of its verdicts. A bound keeps taking all linear. */
const LOOK_AHEAD = 32;

/** Feeds a wait the log's untaken events, past and future. */
function feed(wait: Wait, log: Log): void {
  const [name] = wait.awaited.names;
  const others = wait.settings.rejectOn.filter((other) => wait.isFailure(other));
  const read = log.search([name, ...others]);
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

  wait.listening.keep(() => log.follow(name, 'takers', advance));
  for (const other of others) wait.listening.keep(() => log.follow(other, 'watchers', advance));
  advance();
}

/** Some tools restore `emit` in a way that no wrapper survives, and that shows only afterwards. */
function keepHearing(emitter: AnyEmitter): void {
  if (!spies.get(emitter)?.wrap()) return;
  const message = `Another tool restored emit on ${labelOf(emitter)}, so a recorder may have missed events`;
  warn(message, { name: 'Warning', code: 'EMITPIPE_EMIT_RESTORED' });
}

/** Notes every event of any emitter from now on, without changing what the emitter does. */
export function record<Own = AnyEvents, Extra = NoEvents, Call = never>(
  emitter: (Typed<Own, Extra> | HasOn<Own, Extra>) &
    ({ emit: AnyListener } | { waitFor: AnyListener }),
  options?: OptionsOrIndex<RecordOptions, Call>,
): Recorder<Own, Extra>;
export function record(emitter: object, ...rest: unknown[]): unknown {
  const { snapshot } = optionsAmong<RecordOptions>(rest, 'record', ['snapshot']);
  assertOption(snapshot, 'boolean', 'snapshot');
  const source = emitter as AnyEmitter;
  const log = new Log();
  const recording = new Group();
  const hear = (event: Name, args: unknown[]) =>
    log.add({ event, args: snapshot ? args.map(deepCopy) : args });
  listen(source, everyEvent('recorder'), { hear, permanent: true }, recording);

  function next(name: Name, options?: unknown): Promise<unknown[]> {
    keepHearing(source);
    return startWait({
      emitter,
      select: () => readOneName(name),
      options,
      caller: next,
      callerName: 'next',
      defaults: NEXT_DEFAULTS,
      explain: () => `.\n${log.summary()}`,
      feed: (wait) => feed(wait, log),
    });
  }

  function none(name: Name, options?: unknown): Promise<void> {
    keepHearing(source);
    return expectNone({ emitter: source, log, recording }, name, options, none);
  }

  const stop = toUnsubscribe(() => recording.end());
  return { events: log.events, next, none, stop, [kDispose]: stop };
}
