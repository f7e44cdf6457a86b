// An unknown option cannot be an error, since programs that pass one work. It gets a warning.
import { warn } from '../../platform/warn.js';

/** What a user is after with a key that is no misspelling. */
const MEANT: Record<string, string | undefined> = { filter: 'predicate', pipeline: 'observe' };

const warned = new Set<string>();

/** How many letters have to be added, dropped, changed or swapped to turn one into the other. */
function editDistance(one: string, other: string): number {
  const rows = [[...Array(other.length + 1).keys()]];
  for (let y = 1; y <= one.length; y++) {
    const row = (rows[y] = [y]);
    for (let x = 1; x <= other.length; x++) {
      const isSwap = x > 1 && one[y - 1] === other[x - 2] && one[y - 2] === other[x - 1];
      const change = isSwap
        ? rows[y - 2][x - 2] + 1
        : rows[y - 1][x - 1] + +(one[y - 1] !== other[x - 1]);
      row[x] = Math.min(change, row[x - 1] + 1, rows[y - 1][x] + 1);
    }
  }
  return rows.at(-1)!.at(-1)!;
}

/**
 * Warns once for each key and function. Where the object may be there for another reason, as a
 * context is, `onlyNearMisses` leaves alone what does not look like an option.
 */
export function warnOfUnknownOptions(
  caller: string,
  given: object,
  known: string[],
  onlyNearMisses = false,
): void {
  for (const key of Object.keys(given)) {
    if (known.includes(key) || warned.has(`${caller} ${key}`)) continue;
    const distances = known.map((option) => editDistance(key.toLowerCase(), option.toLowerCase()));
    const distance = Math.min(...distances);
    const nearest = known[distances.indexOf(distance)];
    const isNear = distance <= (nearest.length > 5 ? 2 : 1);
    if (onlyNearMisses && !isNear && key !== 'once' && key !== 'pipeline') continue;
    warned.add(`${caller} ${key}`);
    const meant = known.find((option) => option === MEANT[key]) ?? (isNear ? nearest : undefined);
    const hint =
      key === 'once' && onlyNearMisses
        ? 'Call once() for that.'
        : meant
          ? `Did you mean "${meant}"?`
          : `The nearest is "${nearest}", of ${known.join(', ')}.`;
    const details = { name: 'Warning', code: 'EMITPIPE_UNKNOWN_OPTION' };
    warn(`${caller}() ignores the unknown option "${key}". ${hint}`, details);
  }
}
