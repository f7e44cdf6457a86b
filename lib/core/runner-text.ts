// The text of a runner: a call site for each listener, which V8 can then inline.
// It is built from numbers and booleans alone, so nothing of the user's can get into it.

export interface CallForm {
  needsThis: boolean;
  heeded: boolean;
}

/** `emitter`, `name` and `list` come ahead of the event's args. */
const LEADING_PARAMETERS = 3;

let serial = 0;

function argNames(arity: number): string[] {
  return Array.from({ length: arity }, (_, position) => `arg${position}`);
}

function callText({ needsThis, heeded }: CallForm, index: number, args: string[]): string {
  const call = needsThis ? `apply(target${index}, emitter, [${args}])` : `target${index}(${args})`;
  // An array of as many args is unpacked here. Any other result that matters goes to the rules.
  const unpack = `if (isArray(result) && result.length === ${args.length}) {
          ${args.map((arg, position) => `${arg} = result[${position}];`).join(' ')}
        } else `;
  return `
      result = ${call};
      if (result !== undefined) {
        ${heeded ? unpack : ''}if (!isInert(emitter, result)) {
          if (takeOver(emitter, name, listeners, ${index}, result, ${args})) return true;
        }
      }`;
}

function caseText(forms: CallForm[], arity: number): string {
  const calls = forms.map((form, index) => callText(form, index, argNames(arity)));
  return `
    case ${LEADING_PARAMETERS + arity}:${calls.join('')}
      return true;`;
}

export function runnerText(forms: CallForm[], arities: number[]): string {
  const each = (text: (index: number) => string) => forms.map((_, index) => text(index)).join('');
  // V8 caches compiled code by its text. The serial keeps each runner's type feedback apart.
  return `'use strict'; // ${serial++}
const { apply, isArray, isInert, takeOver } = helpers;
${each((index) => `const listener${index} = listeners[${index}], target${index} = targets[${index}];`)}
return function runHotList(emitter, name, list, ${argNames(Math.max(...arities))}) {
  if (list.length !== ${forms.length}${each((index) => ` || list[${index}] !== listener${index}`)}) return false;
  let result;
  switch (arguments.length) {${arities.map((arity) => caseText(forms, arity)).join('')}
  }
  return false;
};`;
}
