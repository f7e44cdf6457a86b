// `emit` is a run, with fast paths for as long as a run would do no more than call the listeners.
import type { EmitterState, List, Name, Settings } from '../../../types/internal.js';
import { domainOf } from '../../platform/events/host.js';
import { countEmit, runnerOf } from '../compiled/hot-list.js';
import { copyOf } from '../listeners/list.js';
import { debugging } from './debug.js';
import { resume, rules } from './fast-path.js';
import { isInert, isWatched } from './results.js';
import { NO_HOOKS, openRun } from './run.js';
import { SyncRun } from './sync-run.js';

// `args` is never stored in this file, which spares V8 from allocating it.
export function emit(this: EmitterState, name: Name, ...args: unknown[]): boolean {
  if (name === 'error' || debugging || domainOf(this)) return emitInRun(this, name, ...args);
  const settings = this._emitpipe;
  const stored = this._events?.[name];
  if (typeof stored === 'object') {
    if (stored.followers) return emitInRun(this, name, ...args);
    if (runnerOf(stored)?.(this, settings, name, stored, ...args)) return true;
    countEmit(rules, settings, name, stored, args.length);
  }
  if (settings !== undefined && asksForRun(settings)) return emitInRun(this, name, ...args);
  if (stored === undefined) return false;
  if (typeof stored === 'object') return runColdList(this, settings, name, stored, ...args);
  // With no listener to follow, a return value can neither stop nor replace anything.
  const result = Reflect.apply(stored, this, args);
  if (result !== undefined && isWatched(this, settings, stored))
    resume(this, settings, name, NO_HOOKS, [stored], 0, { result }, ...args);
  return true;
}

function asksForRun({ onError, getHooks, getPatterns }: Settings): boolean {
  return onError !== undefined || getHooks !== undefined || getPatterns !== undefined;
}

function emitInRun(emitter: EmitterState, name: Name, ...args: unknown[]): boolean {
  return openRun(SyncRun, emitter, name, args).finish().listeners.length > 0;
}

function runColdList(
  emitter: EmitterState,
  settings: Settings | undefined,
  name: Name,
  list: List,
  ...args: unknown[]
): true {
  const listeners = copyOf(list);
  for (let position = 0; position < listeners.length; position++) {
    const result = Reflect.apply(listeners[position], emitter, args);
    if (result === undefined || isInert(emitter, settings, listeners[position], result)) continue;
    resume(emitter, settings, name, NO_HOOKS, listeners, position, { result }, ...args);
    break;
  }
  return true;
}
