// The one way into a run. Its hooks and listeners are fixed here: later changes affect later emits only.
import type { EmitResult } from '../../../types/features.js';
import type {
  EmitterState,
  Follower,
  Hook,
  Listener,
  Name,
  Outcome,
  Settings,
  StepEnd,
} from '../../../types/internal.js';
import { Host } from '../../platform/events/host.js';
import { onNode } from '../../platform/on-node.js';
import { storedListeners } from '../listeners/table.js';
import { AsyncRun } from './async-run.js';
import { finishInScope } from './async-scope.js';
import type { Run } from './run.js';
import { isMetaEvent } from './settings.js';
import { SyncRun } from './sync-run.js';

/** What is special about a run. By default all comes from its emitter. */
export interface RunPlan {
  listeners?: Listener[] | undefined;
  /** Is told of the run first: the tap that caused it, or the link that delivered it. */
  starter?: Follower | undefined;
  /** Holds the hooks and patterns of another package's emitter. */
  shadow?: EmitterState | undefined;
  /** Whether an `'error'` counts as heard, whoever listens. */
  heard?: boolean;
  /** Whether an `emit` method sees to the emitter's async context. */
  isInScope?: boolean;
  /** What a fast path began with, how many steps it got past, and how the next one ended. */
  settings?: Settings;
  hooks?: readonly Hook[];
  position?: number;
  ended?: StepEnd;
}

export type RunClass<Kind = Run> = new (...args: ConstructorParameters<typeof Run>) => Kind;

export const NO_HOOKS: readonly Hook[] = [];

export function hooksFor(settings: Settings | undefined, name: Name): readonly Hook[] {
  return settings?.getHooks && !isMetaEvent(name) ? settings.getHooks(name) : NO_HOOKS;
}

export function listenersFor(emitter: EmitterState, name: Name): Listener[] {
  const plain = storedListeners(emitter, name);
  return emitter._emitpipe?.getPatterns?.().merge(name, plain) ?? plain;
}

export function openRun(
  Class: RunClass,
  emitter: EmitterState,
  name: Name,
  args: unknown[],
  plan: RunPlan,
): Run {
  const { shadow: holder = emitter } = plan;
  // The error monitors come before the listeners are even looked up.
  if (name === 'error' && holder._events?.[Host.errorMonitor]) {
    emitter.emit(Host.errorMonitor, ...args);
  }
  const { settings = holder._emitpipe, hooks = hooksFor(settings, name) } = plan;
  const { listeners = listenersFor(holder, name), starter, position = 0 } = plan;
  const run = new Class(emitter, settings, name, args, hooks, listeners);
  run.followers = starter
    ? [starter, ...(settings?.followers ?? [])]
    : settings?.followers?.slice();
  run.heard = plan.heard;
  run.position += position;
  return run;
}

/** Starts every run, and returns what its kind makes of the outcome. */
export function startRun<Kind extends Run>(
  Class: RunClass<Kind>,
  emitter: EmitterState,
  name: Name,
  args: unknown[],
  plan: RunPlan = {},
) {
  const run = openRun(Class, emitter, name, args, plan);
  const finished = onNode && !plan.isInScope ? finishInScope(run) : run.finish(plan.ended);
  return finished as ReturnType<Kind['finish']>;
}

type Start<Result> = (emitter: EmitterState, name: Name, args: unknown[], plan?: RunPlan) => Result;

/** Emits as `emit` does. */
export const runSync: Start<Outcome> = (emitter, name, args, plan) =>
  startRun(SyncRun, emitter, name, args, plan);

/** Emits as `emitAsync` does, but an error monitor's throw is no rejection. */
export const runAsync: Start<Promise<EmitResult<unknown[]>>> = (emitter, name, args, plan) =>
  startRun(AsyncRun, emitter, name, args, plan);
