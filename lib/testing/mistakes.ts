// Ways in which a test passes whatever is emitted. Programs that have them run, so each gets a warning and no error.
import type { Listener, Name, Selection } from '../../types/internal.js';
import { isMetaEvent } from '../core/dispatch/settings.js';
import { warnOfIdleCheck } from '../features/wait/idle-predicates.js';
import { show } from '../platform/inspect.js';
import { classTagOf } from '../platform/kinds.js';
import { warn } from '../platform/warn.js';
import { warnOfLiteralStars } from '../subscriptions/literal-stars.js';
import { ANY } from '../tools/names.js';

export function warnOfLostArguments(caller: string, more: unknown[]): void {
  if (more.every((argument) => argument === undefined)) return;
  const message = `${caller}() ignores a third argument. Give one predicate, such as matching(first, second), or one object of options.`;
  warn(message, { name: 'Warning', code: 'EMITPIPE_UNKNOWN_OPTION' });
}

/** A name with a star in it may be meant, so each gets one warning. */
const starredNames = new Set<Name>();

export function warnOfUnrecorded({ names, patterns }: Selection): void {
  for (const name of names.filter((one) => isMetaEvent(one) || one === ANY))
    warnOfIdleCheck(`none() cannot fail for ${show(name)}, which a recorder never notes.`);
  const starred = names.filter((name) => String(name).includes('*') && !starredNames.has(name));
  for (const name of starred) starredNames.add(name);
  warnOfLiteralStars('none', { names: starred, patterns });
}

const takenForMatchers = new WeakSet<object>();

/** For a function or a regular expression that is set against a value of another kind. */
export function warnIfMeantToRun(expected: object, actual: unknown): void {
  const isMeantToRun =
    typeof expected === 'function'
      ? typeof actual !== 'function' && actual !== undefined
      : typeof actual === 'string' && classTagOf(expected) === 'RegExp';
  if (!isMeantToRun || takenForMatchers.has(expected)) return;
  takenForMatchers.add(expected);
  warnOfIdleCheck(
    `${show(expected)} is compared as a value, and is not run. Give a matcher, such as one of sinon.match().`,
  );
}

/** Returns a predicate that warns if this one asserts where it should answer. */
export function watchForAssertions(predicate: Listener): Listener {
  const source = Function.prototype.toString.call(predicate);
  let isSuspect = /\b(assert|expect|should)\b/.test(source);
  function check(verdict: unknown): unknown {
    if (!isSuspect || verdict !== undefined) return verdict;
    isSuspect = false;
    warnOfIdleCheck(
      'The predicate of none() asserts and returns nothing, which counts as no match. Give matching() in its place.',
    );
    return verdict;
  }
  return (...args) => {
    const verdict = predicate(...args);
    return verdict instanceof Promise ? verdict.then(check) : check(verdict);
  };
}
