// Tells a key that was meant as an option from one of an object that is there for another reason.
import { classTagOf } from '../../platform/kinds.js';

/** What other emitters and `EventTarget` take for a listener, with our option for the same job. */
export const FOREIGN_OPTIONS = new Map<string, string | undefined>([
  ['after', 'priority'],
  ['async', undefined],
  ['before', 'priority'],
  ['capture', undefined],
  ['concurrency', undefined],
  ['filter', 'predicate'],
  ['nextTick', undefined],
  ['objectify', undefined],
  ['once', undefined],
  ['passive', 'observe'],
  ['pipeline', 'observe'],
  ['promisify', undefined],
  ['stage', 'priority'],
  ['suppressErrors', undefined],
]);

/** As likely among other emitters' options as anywhere else, so they tell nothing. */
const COMMON_KEYS = ['count', 'group', 'label', 'name', 'timeout'];

/** Words in their own right, though one letter away from an option. */
const WORDS = /^(conte[ns]t|observe[dr]|(context|guard|label|predicate|signal)s|babel|lapel)$/i;

/** The type of an option's value, where that says something: a context may be anything. */
export const VALUE_TYPES = new Map([
  ['after', 'function'],
  ['before', 'function'],
  ['guard', 'boolean'],
  ['observe', 'boolean'],
  ['predicate', 'function'],
  ['priority', 'number'],
]);

/** How many letters have to be added, dropped, changed or swapped to turn one into the other. */
function editDistance(one: string, other: string): number {
  const rows = [[...Array(other.length + 1).keys()]];
  for (let y = 1; y <= one.length; y++) {
    const row = [y];
    for (let x = 1; x <= other.length; x++) {
      const isSwap = x > 1 && one[y - 1] === other[x - 2] && one[y - 2] === other[x - 1];
      const cost = one[y - 1] === other[x - 1] ? 0 : 1;
      const change = isSwap ? rows[y - 2][x - 2] + 1 : rows[y - 1][x - 1] + cost;
      row[x] = Math.min(change, row[x - 1] + 1, rows[y - 1][x] + 1);
    }
    rows.push(row);
  }
  return rows.at(-1)!.at(-1)!;
}

export function nearestOption(key: string, known: string[]) {
  const distances = known.map((option) => editDistance(key.toLowerCase(), option.toLowerCase()));
  const distance = Math.min(...distances);
  const option = known[distances.indexOf(distance)];
  return {
    option,
    isNear: distance <= (option.length > 5 ? 2 : 1),
    isTypo: distance <= 1 && /^[a-z]+$/i.test(key) && !WORDS.test(key),
  };
}

function fitsOption(option: string, value: unknown): boolean {
  if (option === 'signal') return classTagOf(value) === 'AbortSignal';
  return typeof value === VALUE_TYPES.get(option);
}

/** Whether there are no more keys of another kind than real options. */
function isSetOfOptions(given: object, known: string[]): boolean {
  const isOptionLike = (key: string) =>
    known.includes(key) ||
    FOREIGN_OPTIONS.has(key) ||
    COMMON_KEYS.includes(key) ||
    nearestOption(key, known).isTypo;
  const keys = Object.keys(given);
  const others = keys.filter((key) => !isOptionLike(key));
  const options = keys.filter((key) => known.includes(key) && !COMMON_KEYS.includes(key));
  return others.length <= options.length;
}

export function isMeantAsOption(key: string, given: object, known: string[]): boolean {
  // A getter may have an effect, so it is not called.
  const { value } = Object.getOwnPropertyDescriptor(given, key)!;
  if (key === 'details')
    return typeof value === 'boolean' && isSetOfOptions(given, [...known, key]);
  if (!FOREIGN_OPTIONS.has(key)) {
    const { option, isNear, isTypo } = nearestOption(key, known);
    return isTypo || (isNear && (fitsOption(option, value) || isSetOfOptions(given, known)));
  }
  if (typeof value === 'boolean' && (key === 'once' || key === 'pipeline')) return true;
  // Text is data, as in `{ stage: 'prod' }`, unless it names another listener.
  if (typeof value === 'string' && key !== 'before' && key !== 'after') return false;
  return isSetOfOptions(given, known);
}
