// The source of a runner: a call site for each listener, which V8 can then inline.
// It is built from numbers and fixed words alone, so nothing of the user's can get into it.

/** A transparent listener is an entry that only calls its callback, and so can be passed by. */
export type Role = 'plain' | 'transparent' | 'observer';

export interface Form {
  arity: number;
  /** Whether the emitter has an `onError`, and whether it has hooks. */
  catches: boolean;
  hasHooks: boolean;
  roles: Role[];
}

let serial = 0;

/** An array of as many args is unpacked on the spot, unless it may be a promise too. */
function unpackSource(args: string[]): string {
  return `if (settings?.pipeline !== false && isArray(result) && result.length === ${args.length} && !('then' in result)) {
        ${args.map((arg, index) => `const new${arg} = result[${index}];`).join(' ')}
        ${args.map((arg) => `${arg} = new${arg};`).join(' ')}
      } else `;
}

function changedSource(role: Role, index: number): string {
  return role === 'transparent'
    ? ` || stored${index}._entry?.transparent !== stored${index} || stored${index}._entry.callback !== callback${index}`
    : ` || stored${index} !== callback${index}`;
}

function stepSource(step: string, call: string, unpack: string): string {
  return `
    result = ${call};
    if (result !== undefined) {
      ${unpack}if (!isInert(emitter, settings, ${step}, result)) break steps;
    }
    position++;`;
}

/** What an interceptor or a check returns counts even with the pipeline off. */
const HEED_INTERCEPTOR = `if (result !== true && hooks[position].kind === 'interceptor') break steps;
      `;

export function runnerSource({ arity, catches, hasHooks, roles }: Form): string {
  const args = Array.from({ length: arity }, (_, index) => `arg${index}`);
  const each = (text: (index: number) => string) => roles.map((_, index) => text(index)).join('');
  const handOver = (ended: string) =>
    `handOver(emitter, settings, name, hooks, [${each((index) => `stored${index},`)}], position, { ${ended} }, ${args});`;
  const hookStep = stepSource(
    'hooks[position].before',
    `apply(hooks[position].before, emitter, [name, ${args}])`,
    HEED_INTERCEPTOR,
  );
  const steps = `steps: {
    ${hasHooks ? `while (position < hooks.length) {${hookStep}\n    }` : ''}${each((index) =>
      stepSource(
        `stored${index}`,
        `apply(callback${index}, emitter, [${args}])`,
        roles[index] === 'observer' ? '' : unpackSource(args),
      ),
    )}
    return true;
  }`;

  // V8 caches compiled code by its text. The serial keeps each runner's type feedback apart.
  serial++;
  return `'use strict'; // ${serial}
const { apply, isArray, isInert, leadingHooks, handOver } = helpers, none = [];
${each((index) => `const callback${index} = callbacks[${index}];`)}
return function hotListRunner(emitter, settings, name, list, ${args}) {
  if (arguments.length !== ${4 + arity} || list.length !== ${roles.length}) return false;
  ${each((index) => `const stored${index} = list[${index}];`)}
  if (false${each((index) => changedSource(roles[index], index))}) return false;
  if (settings?.onError ${catches ? '===' : '!=='} undefined) return false;
  const hooks = ${hasHooks ? 'leadingHooks(settings, name)' : 'none'};
  if (${hasHooks ? 'hooks === undefined' : 'settings?.getHooks !== undefined'}) return false;
  let position = 0, result;
  ${catches ? `try { ${steps} } catch (error) { ${handOver('error')} return true; }` : steps}
  ${handOver('result')}
  return true;
};`;
}
