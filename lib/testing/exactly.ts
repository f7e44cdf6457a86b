import type { Caller, Name } from '../../types/internal.js';
import { labelOf } from '../core/dispatch/settings.js';
import { errorAt } from '../tools/error-at.js';
import { invalidType } from '../tools/errors.js';
import { isName } from '../tools/names.js';
import { alignEvents, fitsEvent, showRows, sidesOfRows, summarise } from './event-diff.js';
import type { Logged } from './log.js';
import type { Recording } from './recording.js';

function readExpectedEvents(given: unknown): Logged[] {
  const form = 'an array of events, each an array of a name and its args';
  if (!Array.isArray(given)) throw invalidType('expected', form, given);
  return Array.from(given, (item: unknown, index) => {
    if (!Array.isArray(item)) {
      throw invalidType(`expected[${index}]`, "an array, as in exactly([['paid', 7]])", item);
    }
    const [event, ...args] = item as [Name, ...unknown[]];
    if (!isName(event))
      throw invalidType(`expected[${index}][0]`, 'of type string or symbol', event);
    return { event, args };
  });
}

/** Takes all untaken events of a log if they are just these, and else throws and takes none. */
export function takeExactly(
  { emitter, log, gap }: Recording,
  given: unknown,
  caller: Caller,
): void {
  const expected = readExpectedEvents(given);
  const actual = log.untaken();
  const fail = (reason: string) => {
    const count = expected.length ? `exactly ${expected.length} event(s)` : 'no more events';
    const message = `Expected ${count} on ${labelOf(emitter)}, but ${reason}`;
    return errorAt(caller)('AssertionError', message);
  };
  if (gap) throw fail(`cannot tell. ${gap.reason}, so the recorder may have missed some`);

  const isSame =
    actual.length === expected.length &&
    expected.every((one, index) => fitsEvent(one, actual[index]));
  if (isSame) return actual.forEach((logged) => log.take(logged));

  const rows = alignEvents(expected, actual);
  // node:test prints only the diff that a message has. The other runners make one of the two sides.
  const error = fail(`${summarise(rows)}.\n${showRows(rows)}`);
  throw Object.assign(error, { code: 'ERR_ASSERTION', operator: 'deepEqual' }, sidesOfRows(rows));
}
