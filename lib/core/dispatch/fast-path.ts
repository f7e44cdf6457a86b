// What a fast path asks of the dispatch. It takes the commonest steps itself, and hands the emit
// over to a run at the first other one.
import type { Hook, List, Name, Settings } from '../../../types/internal.js';
import { DEFAULT_SETTINGS } from '../../platform/default-settings.js';
import { isSampled, sample } from '../compiled/hot-list.js';
import type { Rules } from '../compiled/runners.js';
import { followerOf } from '../listeners/entry.js';
import { isInert } from './results.js';
import { isMetaEvent } from './settings.js';
import { NO_HOOKS, runSync } from './start.js';

export const handOver: Rules['handOver'] = (
  emitter,
  settings = DEFAULT_SETTINGS,
  name,
  hooks,
  listeners,
  position,
  ended,
  ...args
) => {
  runSync(emitter, name, args, { isInScope: true, settings, hooks, listeners, position, ended });
};

function leadingHooks(settings: Settings | undefined, name: Name): readonly Hook[] | undefined {
  const hooks = settings?.getHooks?.(name) ?? NO_HOOKS;
  for (let index = 0; index < hooks.length; index++) {
    const { before, after } = hooks[index];
    if (after || !before || followerOf(before)) return undefined;
  }
  return hooks;
}

const rules: Rules = { isInert, leadingHooks, handOver };

/** Notes an emit to a list that has no runner for it. */
export function countEmit(
  settings: Settings | undefined,
  name: Name,
  list: List,
  arity: number,
): void {
  if (!isSampled() || list.followers || isMetaEvent(name)) return;
  sample(rules, list, { arity, catches: !!settings?.onError, hasHooks: !!settings?.getHooks });
}
