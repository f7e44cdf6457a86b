import type { AnyEvents, AnyListener, HasOn, NoEvents, Typed } from '../../types/events.js';
import type { AnyEmitter, Name } from '../../types/internal.js';
import type { Recorder, RecordOptions, RecordSetting } from '../../types/testing.js';
import { kDispose } from '../platform/dispose.js';
import { optionsAmong } from '../subscriptions/arguments.js';
import { toUnsubscribe } from '../subscriptions/unsubscribe.js';
import { invalidValue } from '../tools/errors.js';
import { takeExactly } from './exactly.js';
import { warnOfLostArguments } from './mistakes.js';
import { takeNext } from './next.js';
import { expectNone } from './none.js';
import { Recording } from './recording.js';
import { readSnapshot } from './snapshot.js';

/**
 * Notes every event of any emitter from now on, without changing what the emitter does.
 * @example
 * const seen = record(shop);
 * await shop.emitAsync('order', 7);
 * seen.exactly([['order', 7], ['paid', { id: 7 }]]);
 */
export function record<Own = AnyEvents, Extra = NoEvents, Call = never>(
  emitter: (Typed<Own, Extra> | HasOn<Own, Extra>) &
    ({ emit: AnyListener } | { waitFor: AnyListener }),
  options?: RecordSetting<Call>,
): Recorder<Own, Extra>;
export function record(emitter: object, ...rest: unknown[]): unknown {
  const { snapshot } = optionsAmong<RecordOptions>(rest, 'record', ['snapshot']);
  const recording = new Recording(emitter as AnyEmitter, readSnapshot(snapshot));

  function next(name: Name, options?: unknown, ...more: unknown[]): Promise<unknown[]> {
    warnOfLostArguments('next', more);
    recording.keepHearing();
    return takeNext(recording, name, options, next);
  }

  function none(names: unknown, options?: unknown, ...more: unknown[]): Promise<void> {
    warnOfLostArguments('none', more);
    recording.keepHearing();
    return expectNone(recording, names, options, none);
  }

  function exactly(expected: unknown, ...more: unknown[]): void {
    if (more.length)
      throw invalidValue('expected', "must be one array, as in exactly([['order', 7], ['paid']])");
    recording.keepHearing();
    takeExactly(recording, expected, exactly);
  }

  const stop = toUnsubscribe(() => recording.stop());
  const clear = () => recording.clear();
  return { events: recording.log.events, next, none, exactly, clear, stop, [kDispose]: stop };
}
