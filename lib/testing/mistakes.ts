// Ways in which a test passes whatever is emitted. Programs that have them run, so each gets a warning and no error.
import type { Listener, Selection } from '../../types/internal.js';
import { isMetaEvent } from '../core/dispatch/settings.js';
import { show } from '../platform/inspect.js';
import { warn } from '../platform/warn.js';
import { ANY } from '../tools/names.js';
import { isPlainObject } from '../tools/values.js';

function warnOfIdleCheck(message: string): void {
  warn(message, { name: 'Warning', code: 'EMITPIPE_CANNOT_FAIL' });
}

export function warnOfLostOptions(caller: string, third: unknown): void {
  if (!isPlainObject(third)) return;
  const message = `${caller}() ignores a third argument. Give one object, such as { predicate, timeout }.`;
  warn(message, { name: 'Warning', code: 'EMITPIPE_UNKNOWN_OPTION' });
}

export function warnOfUnrecorded({ names }: Selection): void {
  for (const name of names.filter((one) => isMetaEvent(one) || one === ANY))
    warnOfIdleCheck(`none() cannot fail for ${show(name)}, which a recorder never notes.`);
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
