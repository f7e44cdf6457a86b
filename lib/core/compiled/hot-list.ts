// Counts the emits of a list of listeners, and gives it a runner once it is hot.
import type { List, Listener, Name, Settings } from '../../../types/internal.js';
import { callbackOf } from '../../tools/callback-of.js';
import { type Rules, type Runner, runnerFor } from './runners.js';

/** Most lists die young, so only one in this many emits starts a count on its list. */
const SAMPLE_EVERY = 61;
/** How many counted emits make a list hot. */
const HOT_AFTER = 500;

const Identity = function (target: object) {
  return target;
} as unknown as new (target: object) => object;

let unsampled = 0;

/** Puts private fields on an existing list, where no Proxy, comparison or printout sees them. */
class CountedList extends Identity {
  #coldEmits = 0;
  #runner: Runner | undefined;

  static runnerOf(list: object): Runner | undefined {
    return #runner in list ? list.#runner : undefined;
  }

  static countEmit(
    rules: Rules,
    settings: Settings | undefined,
    name: Name,
    list: List,
    arity: number,
  ): void {
    if (!(#coldEmits in list)) return startCount(list);
    if (++list.#coldEmits < HOT_AFTER || rules.isMetaEvent(name)) return;
    list.#coldEmits = 0;
    list.#runner = runnerFor(rules, list, { arity, catches: !!settings?.onError });
  }

  /** Drops a runner that holds a removed listener, so that the listener can be collected. */
  static forgetListener(list: List, removed: Listener): void {
    if (#runner in list && list.#runner?.callbacks.includes(callbackOf(removed)))
      list.#runner = undefined;
  }
}

function startCount(list: List): void {
  if (++unsampled < SAMPLE_EVERY || !Object.isExtensible(list)) return;
  unsampled = 0;
  new CountedList(list);
}

export const { runnerOf, countEmit, forgetListener } = CountedList;
