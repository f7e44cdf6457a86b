import type { Selection } from '../../types/internal.js';
import { show } from '../platform/inspect.js';
import { warn } from '../platform/warn.js';

/** A `*` that is no wildcard would leave the events that were meant unchecked, and say nothing. */
export function warnOfLiteralStars(caller: string, { names, patterns }: Selection): void {
  const segments = patterns.flatMap(({ text, delimiter }) => text.split(delimiter));
  const literals = [...names, ...segments.filter((segment) => !/^\*\*?$/.test(segment))];
  for (const literal of literals.filter((one) => String(one).includes('*'))) {
    const rule =
      "A wildcard is a whole segment of a pattern, as in pattern('admin.*') or pattern('admin:*', { delimiter: ':' }).";
    warn(`${caller}() takes the * in ${show(literal)} literally. ${rule}`, {
      name: 'Warning',
      code: 'EMITPIPE_NOT_A_PATTERN',
    });
  }
}
