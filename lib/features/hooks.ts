// `all`, interceptors and recorders all work by putting a step in front of a run's listeners.
import type { Unsubscribe } from '../../types/events.js';
import type { Emitter, Hook, Listener, Run } from '../../types/internal.js';
import { changeSettings } from '../core/settings.js';
import { toUnsubscribe } from './unsubscribe.js';

/** The order in which the hooks' steps run. */
export const RECORDER = 0;
export const INTERCEPTOR = 1;
export const OBSERVER = 2;

export function addHook(emitter: Emitter, rank: number, hook: Hook): Unsubscribe {
  const hooks = () => emitter._emitpipe?.hooks ?? [];
  hook.rank = rank;
  // Last to run comes first, since each hook puts its step ahead of those that are there.
  changeSettings(emitter, { hooks: [hook, ...hooks()].sort((a, b) => b.rank! - a.rank!) });
  return toUnsubscribe(() =>
    changeSettings(emitter, { hooks: hooks().filter((other) => other !== hook) }),
  );
}

/** A step that calls `listener` with the event's name ahead of its args. */
export function namedStep(run: Run, listener: Listener, heeded: boolean): Listener {
  const step: Listener = (...args) => listener.call(run.emitter, run.name, ...args);
  step.heeded = heeded;
  return step;
}

export function addObserver(emitter: Emitter, rank: number, listener: Listener): Unsubscribe {
  return addHook(emitter, rank, (run) => run.steps.unshift(namedStep(run, listener, false)));
}
