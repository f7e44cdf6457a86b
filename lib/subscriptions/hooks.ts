// Recorders, interceptors, checks and `all` are hooks: steps that a run takes ahead of its listeners.
import type { Unsubscribe } from '../../types/events.js';
import type {
  EmitterState,
  Hook,
  HookFinder,
  Name,
  Place,
  Selection,
} from '../../types/internal.js';
import { changeSettings, ownSetting } from '../core/dispatch/settings.js';
import { onNode } from '../platform/on-node.js';
import { callbackOf } from '../tools/callback-of.js';
import { ANY } from '../tools/names.js';
import { onSettingsOf } from './spy.js';
import { toUnsubscribe } from './unsubscribe.js';

const RUNNING_ORDER = ['recorder', 'interceptor', 'observer'];

/** The first emit after a change sorts the hooks, so that many changes in a row take linear time. */
function setHooks(emitter: EmitterState, hooks: Set<Hook>): void {
  let sorted: Hook[] | undefined;
  let finder: HookFinder | undefined;
  function getHooks(name?: Name) {
    if (!sorted) {
      sorted = RUNNING_ORDER.flatMap((kind) => [...hooks].filter((hook) => hook.kind === kind));
      finder = sorted.find((hook) => hook.finderFor)?.finderFor!(sorted);
    }
    return finder ? finder(name) : sorted;
  }
  changeSettings(emitter, { hooks, getHooks: hooks.size ? getHooks : undefined });
}

export function addHook(emitter: EmitterState, hook: Hook): Unsubscribe {
  const hooks = ownSetting(emitter, 'hooks') ?? new Set(emitter._emitpipe?.hooks);
  setHooks(emitter, hooks.add(hook));
  return toUnsubscribe(() => {
    hooks.delete(hook);
    setHooks(emitter, hooks);
  });
}

/** Every event but the meta events, heard by a hook of this kind. */
export function everyEvent(kind: Hook['kind']): Selection {
  const place: Place = (source, _, entryFor) => {
    const entry = entryFor(ANY);
    const before = onNode && !entry._entry!.options.label ? callbackOf(entry) : entry;
    return onSettingsOf(source, (holder) => addHook(holder, { kind, before }));
  };
  return { names: [], patterns: [], place };
}
