// Where checks stand among an emitter's hooks, and which of them an event has.
import type { Unsubscribe } from '../../types/events.js';
import type { EmitterState, Hook, HookFinder, Name } from '../../types/internal.js';
import { addHook } from './hooks.js';

/** For how many names the hooks are kept, beyond one for each check. A program's names may all differ. */
const CACHED_NAMES = 1024;

const isCheck = (hook: Hook) => hook.selects !== undefined;

function finderFor(sorted: readonly Hook[]): HookFinder {
  const checks = sorted.filter(isCheck);
  const ahead = sorted.filter((hook) => !isCheck(hook) && hook.kind !== 'observer');
  const behind = sorted.filter((hook) => hook.kind === 'observer');
  const kept = new Map<Name | undefined, Hook[]>();
  // V8 compares faster where it has met strings alone.
  let latestName: Name | undefined = '';
  let latest = find(latestName);

  function find(name: Name | undefined): Hook[] {
    const own = checks.filter((check) => name === undefined || check.selects!(name));
    const found = [...ahead, ...own, ...behind];
    if (kept.size > CACHED_NAMES + checks.length) kept.clear();
    // An object may stand for another name each time.
    if (Object(name) !== name) kept.set(name, found);
    return found;
  }

  function lookUp(name: Name | undefined): Hook[] {
    const found = kept.get(name);
    if (!found) return find(name);
    latestName = name;
    latest = found;
    return found;
  }

  return (name) => (name === latestName ? latest : lookUp(name));
}

/** An older copy sorts hooks by kind alone, and would put a later interceptor behind the checks. */
function checksLast(this: Set<Hook>): Iterator<Hook> {
  const hooks = [...this.values()];
  return [...hooks.filter((hook) => !isCheck(hook)), ...hooks.filter(isCheck)].values();
}

export function addCheck(emitter: EmitterState, hook: Hook): Unsubscribe {
  const remove = addHook(emitter, { ...hook, finderFor });
  Object.assign(emitter._emitpipe!.hooks!, { [Symbol.iterator]: checksLast });
  return remove;
}
