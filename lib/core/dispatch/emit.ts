// `emit` is a run, with fast paths for as long as a run would do no more than call the listeners.
import type { EmitterState, List, Name, Settings, Table } from '../../../types/internal.js';
import { domainOf } from '../../platform/events/host.js';
import { onNode } from '../../platform/on-node.js';
import { runnerOf } from '../compiled/hot-list.js';
import { copyOf } from '../listeners/list.js';
import { debugging } from './debug.js';
import { countEmit, handOver } from './fast-path.js';
import { isInert, isWatched } from './results.js';
import { NO_HOOKS, type RunPlan, runSync } from './start.js';

const FROM_EMIT: RunPlan = { isInScope: true };

// `args` is never stored in this file, which spares V8 from allocating it.
// V8 only just inlines `emit` into its callers: a few more instructions here halve its speed.
export function emit(this: EmitterState, name: Name, ...args: unknown[]): boolean {
  if (name === 'error' || debugging || domainOf(this)) return emitInRun(this, name, ...args);
  const settings = this._emitpipe;
  if (settings !== undefined) {
    if (needsRun(settings, name)) return emitInRun(this, name, ...args);
    if (settings.onError || settings.getHooks) return emitWatched(this, settings, name, ...args);
  }
  const stored = this._events?.[name];
  if (stored === undefined) return false;
  if (typeof stored === 'object')
    return (
      runnerOf(stored)?.(this, settings, name, stored, ...args) ||
      runColdList(this, settings, name, stored, ...args)
    );
  // With no listener to follow, a return value can neither stop nor replace anything.
  const result = Reflect.apply(stored, this, args);
  if (result !== undefined && isWatched(this, settings, stored))
    handOver(this, settings, name, NO_HOOKS, [stored], 0, { result }, ...args);
  return true;
}

/** An index that another copy of the package made may have no `hears`. */
function needsRun({ followers, getPatterns }: Settings, name: Name): boolean {
  if (followers !== undefined) return true;
  return getPatterns !== undefined && getPatterns().hears?.(name) !== false;
}

/** Under `onError` or hooks, only a hot list does without a run. */
function emitWatched(emitter: EmitterState, settings: Settings, name: Name, ...args: unknown[]) {
  if (!onNode) return emitInRun(emitter, name, ...args);
  const stored = emitter._events?.[name];
  if (typeof stored === 'object' && runnerOf(stored)?.(emitter, settings, name, stored, ...args))
    return true;
  return emitWatchedCold(emitter, settings, name, stored, ...args);
}

function emitWatchedCold(
  emitter: EmitterState,
  settings: Settings,
  name: Name,
  stored: Table[Name],
  ...args: unknown[]
) {
  // The checks of other events are none of its hooks.
  if (!settings.onError && !settings.getHooks!(name).length) {
    const list = typeof stored === 'function' ? [stored] : stored;
    return list !== undefined && runColdList(emitter, settings, name, list, ...args);
  }
  if (typeof stored === 'object') countEmit(settings, name, stored, args.length);
  return emitInRun(emitter, name, ...args);
}

function emitInRun(emitter: EmitterState, name: Name, ...args: unknown[]): boolean {
  return runSync(emitter, name, args, FROM_EMIT).listeners.length > 0;
}

function runColdList(
  emitter: EmitterState,
  settings: Settings | undefined,
  name: Name,
  list: List,
  ...args: unknown[]
): boolean {
  if (list.followers) return emitInRun(emitter, name, ...args);
  countEmit(settings, name, list, args.length);
  const listeners = copyOf(list);
  for (let position = 0; position < listeners.length; position++) {
    const result = Reflect.apply(listeners[position], emitter, args);
    if (result === undefined || isInert(emitter, settings, listeners[position], result)) continue;
    handOver(emitter, settings, name, NO_HOOKS, listeners, position, { result }, ...args);
    break;
  }
  return true;
}
