// The rules by which an expected value matches an actual one. Each yields the pairs inside that it
// needs a verdict on, so that `is-match.ts` can see to cycles and to depth.
import type { Listener } from '../../../types/internal.js';
import { show } from '../../platform/inspect.js';
import {
  askMatcher,
  classTagOf,
  enumerableKeysOf,
  isAsymmetric,
  isMapOrSet,
} from '../../platform/kinds.js';
import { codedError } from '../../tools/errors.js';
import { isPlainObject, isThenable } from '../../tools/values.js';
import { warnIfMeantToRun } from '../mistakes.js';
import { bytesOf, innerStateOf, isSameClass } from './inner-state.js';

/** Inside a value that is compared strictly, a plain object has to have just its keys too. */
export type Pair = [expected: unknown, actual: unknown, isStrict: boolean];

export type Comparing = Generator<Pair, boolean, boolean>;

/** Objects that nothing but themselves is equal to. */
const UNIQUE_TAGS = /Function$|Generator$|Iterator$|^(Promise|WeakMap|WeakRef|WeakSet)$/;

/** A predicate that `matching` has made counts as a matcher. */
export function isMatching(value: unknown): value is Listener {
  return typeof value === 'function' && Object.hasOwn(value, '_expectation');
}

export function* compare(expected: object, actual: unknown, isStrict: boolean): Comparing {
  if (isMatching(expected)) return !!expected(actual);
  if (!isStrict) warnIfMeantToRun(expected, actual);
  if (typeof expected === 'function') return false;
  if (isAsymmetric(expected)) return toVerdict(askMatcher(expected, actual), expected);
  if (Object(actual) !== actual) return false;
  if (Array.isArray(expected)) return yield* compareItems(expected, actual, isStrict);
  if (isPlainObject(expected) && !isStrict) return yield* compareKeys(expected, actual!, false);
  return yield* compareStrictly(expected, actual!);
}

function toVerdict(answer: unknown, matcher: object): boolean {
  if (!isThenable(answer)) return !!answer;
  const message = `A matcher must not return a promise. Received one from ${show(matcher)}`;
  throw codedError(TypeError, 'ERR_INVALID_RETURN_VALUE', message);
}

function* compareItems(expected: unknown[], actual: unknown, isStrict: boolean): Comparing {
  if (!Array.isArray(actual) || actual.length !== expected.length) return false;
  for (const [index, item] of expected.entries()) {
    if (!(yield [item, actual[index], isStrict])) return false;
  }
  return true;
}

function* compareKeys(expected: object, actual: object, isStrict: boolean): Comparing {
  const keys = enumerableKeysOf(expected);
  for (const key of keys) {
    if (!(isStrict ? Object.hasOwn(actual, key) : key in actual)) return false;
    if (!(yield [Reflect.get(expected, key), Reflect.get(actual, key), isStrict])) return false;
  }
  return !isStrict || enumerableKeysOf(actual).length === keys.length;
}

function* compareStrictly(expected: object, actual: object): Comparing {
  const tag = classTagOf(expected);
  if (UNIQUE_TAGS.test(tag) || !isSameClass(expected, actual)) return false;
  const bytes = bytesOf(expected);
  if (bytes) return areSameBytes(bytes, bytesOf(actual)!);
  if (isMapOrSet(expected)) {
    if (!(yield* compareMembers(expected, actual as Collection))) return false;
  } else if (!(yield [innerStateOf(expected), innerStateOf(actual), true])) return false;
  // These keep caches under their keys.
  if (tag === 'Headers' || tag === 'URL') return true;
  return yield* compareKeys(expected, actual, true);
}

function areSameBytes(expected: Uint8Array, actual: Uint8Array): boolean {
  return expected.length === actual.length && expected.every((byte, at) => byte === actual[at]);
}

type Collection = Map<unknown, unknown> | Set<unknown>;

/** Members that both have are found by their keys, and only the others have to be searched for. */
function* compareMembers(expected: Collection, actual: Collection): Comparing {
  if (expected.size !== actual.size) return false;
  if ('get' in expected) {
    for (const [key, item] of expected) {
      if (!actual.has(key)) continue;
      if (!(yield [item, (actual as typeof expected).get(key), true])) return false;
    }
  }
  const onlyIn = (one: Collection, other: Collection) =>
    [...one.entries()].filter(([key]) => !other.has(key));
  return yield* pairOff(onlyIn(expected, actual), onlyIn(actual, expected));
}

/** Whether each expected member can have an actual one to itself. A matcher may have to give up its first choice. */
function* pairOff(expected: unknown[], actual: unknown[]): Comparing {
  const partners = new Map<number, number>();

  function* findPartner(index: number, claimed: Set<number>): Comparing {
    // Members mostly stand in the same order, so the search starts at the same place.
    for (let step = 0; step < actual.length; step++) {
      const place = (index + step) % actual.length;
      if (claimed.has(place) || !(yield [expected[index], actual[place], true])) continue;
      claimed.add(place);
      const rival = partners.get(place);
      if (rival !== undefined && !(yield* findPartner(rival, claimed))) continue;
      partners.set(place, index);
      return true;
    }
    return false;
  }

  for (const index of expected.keys()) {
    if (!(yield* findPartner(index, new Set()))) return false;
  }
  return true;
}
