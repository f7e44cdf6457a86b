// Where args differ from what was expected. This only serves messages, so it does not throw.
import { showInFull } from '../../platform/inspect.js';
import { enumerableKeysOf, isAsymmetric } from '../../platform/kinds.js';
import { isBareKey } from '../../platform/one-line.js';
import { isPlainObject, setOwn } from '../../tools/values.js';
import { isMatch } from './is-match.js';
import { isSmall } from './is-small.js';

/** Stands for a key that the actual value lacks. */
const MISSING = Symbol('missing');

type Key = string | symbol | number;

/** An expected value beside the actual one. It has parts if both could be taken apart. */
interface Comparison {
  expected: unknown;
  actual: unknown;
  isMet: boolean;
  parts?: [Key, Comparison][];
}

function keysToCompare(expected: unknown, actual: unknown): Key[] | undefined {
  if (Object(actual) !== actual || isAsymmetric(expected)) return undefined;
  if (isPlainObject(expected)) return enumerableKeysOf(expected);
  if (!Array.isArray(expected) || !Array.isArray(actual)) return undefined;
  return expected.length === actual.length ? [...expected.keys()] : undefined;
}

function partOf(actual: object, key: Key): unknown {
  return typeof key === 'number' || key in actual ? Reflect.get(actual, key) : MISSING;
}

function setSideBySide(expected: unknown, actual: unknown, canTakeApart: boolean): Comparison {
  try {
    const keys = canTakeApart ? keysToCompare(expected, actual) : undefined;
    if (!keys) return { expected, actual, isMet: actual !== MISSING && isMatch(expected, actual) };
    const parts = keys.map((key): [Key, Comparison] => [
      key,
      setSideBySide(Reflect.get(expected as object, key), partOf(actual as object, key), true),
    ]);
    return { expected, actual, isMet: parts.every(([, { isMet }]) => isMet), parts };
  } catch {
    return { expected, actual, isMet: false };
  }
}

function compareArgs(expected: readonly unknown[], args: readonly unknown[]): Comparison[] {
  return expected.map((item, index) => setSideBySide(item, args[index], isSmall(item)));
}

function countMet({ isMet, parts = [] }: Comparison): number {
  return parts.reduce((count, [, part]) => count + countMet(part), isMet ? 1 : 0);
}

/** How much of what was expected these args have. */
export function likenessOf(expected: readonly unknown[], args: readonly unknown[]): number {
  return compareArgs(expected, args).reduce((count, one) => count + countMet(one), 0);
}

function showKey(key: Key): string {
  return typeof key === 'string' && isBareKey(key) ? `.${key}` : `[${showInFull(key)}]`;
}

function describeUnmet({ expected, actual, parts }: Comparison, path: string): string {
  const [key, part] = parts?.find(([, { isMet }]) => !isMet) ?? [];
  if (part) return describeUnmet(part, path + showKey(key!));
  if (actual === MISSING) return `${path} is missing`;
  const [wanted, found] = [expected, actual].map((value) => showInFull(value));
  if (wanted !== found) return `${path} is ${found} and not ${wanted}`;
  if (typeof expected !== 'string') return `${path} only looks like ${wanted}`;
  return describeLongText(expected, String(actual), path);
}

function describeLongText(expected: string, actual: string, path: string): string {
  let start = 0;
  while (start < expected.length && expected[start] === actual[start]) start++;
  const restOf = (text: string) => showInFull(text.slice(start));
  return `${path}.slice(${start}) is ${restOf(actual)} and not ${restOf(expected)}`;
}

/** The first difference, as the end of a sentence. There is none if the args have been changed since. */
export function describeDifference(expected: readonly unknown[], args: readonly unknown[]): string {
  const comparisons = compareArgs(expected, args);
  const index = comparisons.findIndex(({ isMet }) => !isMet);
  return index < 0 ? '' : `, where ${describeUnmet(comparisons[index], `args[${index}]`)}`;
}

/** A runner walks a value whole to print a diff, and Jest sends it to another process. */
export function forDiff(value: unknown): unknown {
  return isSmall(value) ? value : showInFull(value);
}

type Side = 'expected' | 'actual';

function viewOf(comparison: Comparison, side: Side): unknown {
  const { expected, actual, isMet, parts } = comparison;
  if (!parts) {
    if (isMet || side === 'actual') return forDiff(actual);
    const value = forDiff(expected);
    return isAsymmetric(value) ? showInFull(value) : value;
  }
  const view = Array.isArray(expected) ? [] : {};
  const present = parts.filter(([, part]) => side === 'expected' || part.actual !== MISSING);
  // A key that is missing may be there under another name.
  if (present.length < parts.length && isSmall(actual)) Object.assign(view, actual);
  for (const [key, part] of present) setOwn(view, key, viewOf(part, side), true);
  return view;
}

/** Both sides for a diff that shows only what counts: without ignored keys and args, and with met matchers filled in. */
export function sidesOf(expected: readonly unknown[], args: readonly unknown[]) {
  const comparisons = compareArgs(expected, args);
  return {
    expected: comparisons.map((one) => viewOf(one, 'expected')),
    actual: comparisons.map((one) => viewOf(one, 'actual')),
  };
}
