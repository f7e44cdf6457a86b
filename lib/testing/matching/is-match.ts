// Runs the rules of `compare.ts`, once for each pair of objects and with a stack of its own.
import { codedError } from '../../tools/errors.js';
import { compare, type Comparing, isMatching, type Pair } from './compare.js';

/** How often a comparison may go round an expected cycle. Getters can make up objects for ever. */
const MAX_LAPS = 100_000;

/** A pair counts as matching from when its comparison starts, which is what ends a cycle. */
class Verdicts {
  readonly #loose = new Map<unknown, Map<unknown, boolean>>();
  readonly #strict = new Map<unknown, Map<unknown, boolean>>();
  readonly #assumed: Pair[] = [];

  get expectedCount(): number {
    return this.#loose.size + this.#strict.size;
  }

  get(pair: Pair): boolean | undefined {
    return this.#rowOf(pair).get(pair[1]);
  }

  /** Returns the mark to give to `refute`. */
  assume(pair: Pair): number {
    this.#rowOf(pair).set(pair[1], true);
    return this.#assumed.push(pair) - 1;
  }

  /** What has matched since may have rested on this pair. */
  refute(mark: number): void {
    const [refuted, ...later] = this.#assumed.splice(mark);
    for (const pair of later) this.#rowOf(pair).delete(pair[1]);
    this.#rowOf(refuted).set(refuted[1], false);
  }

  #rowOf([expected, , isStrict]: Pair): Map<unknown, boolean> {
    const table = isStrict ? this.#strict : this.#loose;
    if (!table.has(expected)) table.set(expected, new Map());
    return table.get(expected)!;
  }
}

export function isMatch(expected: unknown, actual: unknown): boolean {
  const verdicts = new Verdicts();
  const stack: { comparing: Comparing; mark: number }[] = [];

  function open(pair: Pair): boolean {
    const [wanted, found, isStrict] = pair;
    if (Object.is(wanted, found)) return true;
    if (Object(wanted) !== wanted) return false;
    const known = verdicts.get(pair);
    if (known !== undefined) return known;
    if (stack.length > verdicts.expectedCount + MAX_LAPS)
      throw codedError(
        RangeError,
        'ERR_OUT_OF_RANGE',
        'The value that is to be matched has no end',
      );
    stack.push({
      comparing: compare(wanted as object, found, isStrict),
      mark: verdicts.assume(pair),
    });
    return true;
  }

  let verdict = open([expected, actual, false]);
  while (stack.length) {
    const { comparing, mark } = stack.at(-1)!;
    const step = comparing.next(verdict);
    if (step.done) {
      stack.pop();
      verdict = step.value;
      if (!verdict) verdicts.refute(mark);
    } else verdict = open(step.value);
  }
  return verdict;
}

/** Further args are ignored. */
export function argsMatch(expected: readonly unknown[], args: readonly unknown[]): boolean {
  return expected.every((item, index) =>
    isMatching(item) ? item(...args.slice(index)) : isMatch(item, args[index]),
  );
}
