// `all`, interceptors and recorders are hooks: steps that every run of an emitter takes.
import type { Unsubscribe } from '../../types/events.js';
import type { EmitterState, Hook, Place, Selection } from '../../types/internal.js';
import { changeSettings, ownSetting } from '../core/dispatch/settings.js';
import { callbackOf } from '../tools/callback-of.js';
import { ANY } from '../tools/names.js';
import { onSettingsOf } from './spy.js';
import { toUnsubscribe } from './unsubscribe.js';

const RUNNING_ORDER = ['recorder', 'interceptor', 'observer'];

/** The first emit after a change sorts the hooks, so that many changes in a row take linear time. */
function setHooks(emitter: EmitterState, hooks: Set<Hook>): void {
  let sorted: Hook[] | undefined;
  function getHooks() {
    sorted ??= RUNNING_ORDER.flatMap((kind) => [...hooks].filter((hook) => hook.kind === kind));
    return sorted;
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
  const place: Place = (source, _, entryFor) =>
    onSettingsOf(source, (holder) => addHook(holder, { kind, before: callbackOf(entryFor(ANY)) }));
  return { names: [], patterns: [], place };
}
