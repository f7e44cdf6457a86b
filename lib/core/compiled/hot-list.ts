// Counts the emits of a list of listeners, and gives it a runner once it is hot.
import type { EmitterState, List, Listener, Name, Settings } from '../../../types/internal.js';
import { isSameList, type Rules, type Runner, runnerFor } from './runners.js';

/** Most lists die young, so only one in this many emits starts a count on its list. */
const SAMPLE_EVERY = 61;
/** How many counted emits make a list hot. */
const HOT_AFTER = 500;

interface Heat {
  coldEmits: number;
  /** What the list held when its runners were made. */
  listeners: Listener[];
  /** By number of args. */
  runners: (Runner | undefined)[];
}

const Identity = function (target: object) {
  return target;
} as unknown as new (target: object) => object;

/** Puts a private field on an existing list, where no Proxy, comparison or printout sees it. */
class CountedList extends Identity {
  readonly #heat: Heat = { coldEmits: 0, listeners: [], runners: [] };

  static heatOf(list: object): Heat | undefined {
    return #heat in list ? list.#heat : undefined;
  }
}

let unsampled = 0;

/** Runs a list and returns `true` if it is hot. Otherwise the emit is left to the caller. */
export function runHotList(
  rules: Rules,
  emitter: EmitterState,
  settings: Settings | undefined,
  name: Name,
  list: List,
  ...args: unknown[]
): boolean {
  const heat = CountedList.heatOf(list);
  const runner = heat?.runners[args.length];
  if (runner?.(emitter, settings, name, list, heat!.listeners, ...args)) return true;
  countEmit(rules, settings, name, list, args.length);
  return false;
}

function countEmit(
  rules: Rules,
  settings: Settings | undefined,
  name: Name,
  list: List,
  arity: number,
): void {
  const heat = CountedList.heatOf(list) ?? startCount(list);
  if (!heat || ++heat.coldEmits < HOT_AFTER || !rules.canCompile(name)) return;
  heat.coldEmits = 0;
  if (!isSameList(heat.listeners, list)) Object.assign(heat, { listeners: [...list], runners: [] });
  heat.runners[arity] = runnerFor(rules, heat.listeners, { arity, guarded: !!settings?.onError });
}

function startCount(list: List): Heat | undefined {
  if (++unsampled < SAMPLE_EVERY || !Object.isExtensible(list)) return undefined;
  unsampled = 0;
  return CountedList.heatOf(new CountedList(list));
}

/** Drops runners that hold a removed listener, so that the listener can be collected. */
export function forgetListener(list: List, removed: Listener): void {
  const heat = CountedList.heatOf(list);
  if (heat?.listeners.includes(removed)) Object.assign(heat, { listeners: [], runners: [] });
}
