// `all`, interceptors and recorders are hooks: steps that every run of an emitter takes.
import type { Unsubscribe } from '../../types/events.js';
import type { EmitterState, Hook } from '../../types/internal.js';
import { changeSettings } from '../core/dispatch/settings.js';
import { toUnsubscribe } from './unsubscribe.js';

const RUNNING_ORDER = ['recorder', 'interceptor', 'observer'];

/** The first emit after a change sorts the hooks, so that many changes in a row take linear time. */
function setHooks(emitter: EmitterState, hooks: Set<Hook>): void {
  let sorted: Hook[] | undefined;
  const getHooks = () =>
    (sorted ??= RUNNING_ORDER.flatMap((kind) => [...hooks].filter((hook) => hook.kind === kind)));
  changeSettings(emitter, { hooks, getHooks: hooks.size ? getHooks : undefined });
}

export function addHook(emitter: EmitterState, hook: Hook): Unsubscribe {
  const present = emitter._emitpipe?.hooks;
  // An heir of an emitter starts with its hooks, but must not add to them.
  const isOwn = present && present !== Object.getPrototypeOf(emitter)?._emitpipe?.hooks;
  const hooks = isOwn ? present : new Set(present);
  setHooks(emitter, hooks.add(hook));
  return toUnsubscribe(() => {
    hooks.delete(hook);
    setHooks(emitter, hooks);
  });
}
