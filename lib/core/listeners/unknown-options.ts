// An unknown option cannot be an error, since programs that pass one work. It gets a warning.
import { types } from 'node:util';
import { classTagOf, isAsymmetric } from '../../platform/kinds.js';
import { warn } from '../../platform/warn.js';
import { isPlainObject } from '../../tools/values.js';
import { FOREIGN_OPTIONS, isMeantAsOption, nearestOption, VALUE_TYPES } from './option-likeness.js';

const warned = new Set<string>();

function hintFor(key: string, known: string[], mayBeOther: boolean): string {
  if (key === 'once' && mayBeOther) return 'Call once() for that.';
  if (key === 'details') return 'It is a boolean of subscribe() and @onEvent.';
  const { option, isNear } = nearestOption(key, known);
  const meant = known.find((one) => one === FOREIGN_OPTIONS.get(key)) ?? (isNear && option);
  return meant ? `Did you mean "${meant}"?` : `The nearest is "${option}", of ${known.join(', ')}.`;
}

const USE_MATCHING =
  'To pick an event by its args, give a predicate such as matching({ id: 7 }), from emitpipe/testing.';

/** What a test may expect of an arg, and has no keys to warn of. */
const VALUE_TAGS = /^(Date|Error|Map|RegExp|Set|URL)$/;

function hasWarned(caller: string, what: string): boolean {
  return warned.has(`${caller} ${what}`);
}

function warnOfIgnored(caller: string, what: string, hint: string): void {
  if (hasWarned(caller, what)) return;
  warned.add(`${caller} ${what}`);
  const details = { name: 'Warning', code: 'EMITPIPE_UNKNOWN_OPTION' };
  warn(`${caller}() ignores ${what}. ${hint}`, details);
}

/**
 * Warns once for each key and function. `mayBeOther` says that the object may be there for another
 * reason, as a context is. Then only what is meant as an option gets a warning. `advice` follows each hint.
 */
export function warnOfUnknownOptions(
  caller: string,
  given: object,
  known: string[],
  mayBeOther = false,
  advice?: string,
): void {
  for (const key of Object.keys(given)) {
    if (known.includes(key)) continue;
    const what = `the unknown option "${key}"`;
    if (hasWarned(caller, what) || (mayBeOther && !isMeantAsOption(key, given, known))) continue;
    const hint = hintFor(key, known, mayBeOther);
    warnOfIgnored(caller, what, advice ? `${hint} ${advice}` : hint);
  }
}

/** For the options of a wait, in whose place a test may give the value that it expects. */
export function warnOfUnknownFilter(caller: string, given: object, known: string[]): void {
  if (!isPlainObject(given) && VALUE_TAGS.test(classTagOf(given)))
    warnOfIgnored(caller, `the ${classTagOf(given)} among its arguments`, USE_MATCHING);
  warnOfUnknownOptions(caller, given, known, false, USE_MATCHING);
}

/** A wait takes a matcher for a predicate. Behind a listener, an object may be a context. */
export function warnOfMatcher(caller: string, given: unknown): void {
  // A context's getters and traps are not ours to set off.
  if (types.isProxy(given) || !('asymmetricMatch' in Object(given) || 'and' in Object(given)))
    return;
  if (isAsymmetric(given))
    warnOfIgnored(caller, 'a matcher', 'Give matching(matcher), from emitpipe/testing.');
}

/**
 * An interceptor is the `this` of its two functions, and may hold their state. In a literal, a key
 * that none of its functions mentions is no state, unless it is blank and no listener's option.
 */
export function warnOfUnusedKeys(interceptor: { before?: unknown; after?: unknown }): void {
  const known = ['before', 'after', 'label'];
  const warnOfKeys = (keys: string[]) =>
    warnOfUnknownOptions('intercept', Object.fromEntries(keys.map((key) => [key, true])), known);
  const isEmpty = !interceptor.before && !interceptor.after;
  warnOfUnknownOptions('intercept', interceptor, known, !isEmpty);
  if (!isPlainObject(interceptor)) {
    const methods = Object.getOwnPropertyNames(Object.getPrototypeOf(interceptor));
    if (isEmpty) warnOfKeys(methods.filter((key) => key !== 'constructor'));
    return;
  }
  const members = Object.getOwnPropertyDescriptors(interceptor);
  const source = Object.values(members)
    .map(({ value, get }) => get ?? value)
    .filter((member) => typeof member === 'function')
    .map((member) => Function.prototype.toString.call(member))
    .join();
  // Where `this` is passed on or taken apart, there is no telling what is read.
  if (/\bthis\b(?!\??\.)/.test(source)) return;
  const unused = Object.keys(interceptor).filter(
    (key) => !source.includes(`.${key}`) && (members[key].value || VALUE_TYPES.has(key)),
  );
  warnOfKeys(unused);
}
