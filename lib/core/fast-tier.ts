// Runs a list of listeners: in a plain loop at first, and through generated code once it is hot.
import type { Emitter, List, Listener, Name } from '../../types/internal.js';
import { isSameList, type Runner, runnerFor } from './generate.js';
import { isInert } from './rules.js';
import { takeOver } from './run.js';

/** The tests lower both to 1, to force generated code from the first emit. */
export const tuning = {
  /** Most lists die young, so only one in this many emits starts a count on its list. */
  sampleEvery: 61,
  /** How many counted emits make a list hot. */
  hotAfter: 500,
};

type WatchedList = List & { _plainEmits?: number; _runner?: Runner };

let unsampled = 0;

export function runList(emitter: Emitter, name: Name, list: WatchedList, ...args: unknown[]): void {
  const runner = list._runner;
  if (runner === undefined || !runner(emitter, name, list, ...args)) {
    runPlainly(emitter, name, list, ...args);
  }
}

function runPlainly(emitter: Emitter, name: Name, list: WatchedList, ...args: unknown[]): void {
  if (turnsHot(list) && heatUp(emitter, name, list, args.length)?.(emitter, name, list, ...args))
    return;
  const listeners = list.slice();
  for (let index = 0; index < listeners.length; index++) {
    const result = Reflect.apply(listeners[index], emitter, args);
    if (result === undefined || isInert(emitter, result)) continue;
    if (takeOver(emitter, name, listeners, index, result, ...args)) return;
  }
}

function turnsHot(list: WatchedList): boolean {
  try {
    if (list._plainEmits === undefined) {
      if (++unsampled < tuning.sampleEvery) return false;
      unsampled = 0;
      // Not enumerable, so that the list still compares and prints as Node's does.
      Object.defineProperties(list, {
        _plainEmits: { value: 0, writable: true },
        _runner: { writable: true },
      });
    }
    return ++list._plainEmits! >= tuning.hotAfter;
  } catch {
    // Outside code has frozen the list.
    return false;
  }
}

function heatUp(
  emitter: Emitter,
  name: Name,
  list: WatchedList,
  arity: number,
): Runner | undefined {
  const former = list._runner;
  const arities = former && isSameList(former.listeners, list) ? former.arities : [];
  list._plainEmits = 0;
  return (list._runner = runnerFor(emitter, name, list.slice(), [...arities, arity]) ?? former);
}

/** Drops a runner that holds a removed listener, so that the listener can be collected. */
export function forgetListener(list: WatchedList, removed: Listener): void {
  if (list._runner?.listeners.includes(removed)) list._runner = undefined;
}
