// Tells a key that was meant as an option from one of an object that is there for another reason.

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
]);

/** Words in their own right, though one letter away from an option. */
const WORDS = /^(conte[ns]t|observe[dr]|(context|guard|predicate|signal)s)$/i;

/** The type of an option's value, where that says something: a context may be anything. */
const VALUE_TYPES = new Map([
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
    isTypo: distance <= 1 && !WORDS.test(key),
  };
}

function hasValueFor(option: string, given: object, key: string): boolean {
  // A getter may have an effect, so it is not called.
  const { value } = Object.getOwnPropertyDescriptor(given, key)!;
  if (option === 'signal') return Object.prototype.toString.call(value) === '[object AbortSignal]';
  return typeof value === VALUE_TYPES.get(option);
}

/** Whether there are no more keys of another kind than real options. */
function isSetOfOptions(given: object, known: string[]): boolean {
  let lead = 0;
  for (const key of Object.keys(given)) {
    if (known.includes(key)) lead++;
    // tapable's options always have a name.
    else if (key !== 'name' && !FOREIGN_OPTIONS.has(key) && !nearestOption(key, known).isTypo)
      lead--;
  }
  return lead >= 0;
}

export function isMeantAsOption(key: string, given: object, known: string[]): boolean {
  const { option, isNear } = nearestOption(key, known);
  if (isNear && hasValueFor(option, given, key)) return true;
  return (isNear || FOREIGN_OPTIONS.has(key)) && isSetOfOptions(given, known);
}
