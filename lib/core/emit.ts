import type { Emitter, Listener, Name, Run } from '../../types/internal.js';
import { domainOf, Host } from '../platform/host.js';
import { debugging, traceRun } from './debug.js';
import { runList } from './fast-tier.js';
import { watchRejection } from './rejections.js';
import { createRun, perform } from './run.js';
import { isMetaEvent, watchesEmits } from './settings.js';
import { storedListeners } from './store.js';

// `args` is only ever spread or applied here, which spares V8 from allocating it.
export function emit(this: Emitter, name: Name, ...args: unknown[]): boolean {
  if (
    debugging ||
    watchesEmits(this) ||
    domainOf(this) ||
    (name === 'error' && !isPlainError(this))
  ) {
    return emitInFull(this, name, ...args);
  }
  const stored = this._events?.[name];
  if (stored === undefined) return false;
  if (typeof stored === 'function') {
    // With no listener to follow, a return value can neither stop nor replace anything.
    const result = Reflect.apply(stored, this, args);
    if (result !== undefined) watchRejection(this, name, result, ...args);
  } else {
    runList(this, name, stored, ...args);
  }
  return true;
}

/** Whether an `'error'` is like any other event here: heard, and not monitored. */
function isPlainError({ _events: table }: Emitter): boolean {
  return table?.error !== undefined && table[Host.errorMonitor] === undefined;
}

function emitInFull(emitter: Emitter, name: Name, ...args: unknown[]): boolean {
  return perform(openRun(emitter, name, args)).handled;
}

/** Starts an emit. Its listeners are fixed here: later changes affect later emits only. */
export function openRun(
  emitter: Emitter,
  name: Name,
  args: unknown[],
  listeners?: Listener[],
): Run {
  // The error monitors come before the listeners are even looked up.
  if (name === 'error' && emitter._events?.[Host.errorMonitor]) {
    emitter.emit(Host.errorMonitor, ...args);
  }
  const run = createRun(emitter, name, listeners ?? storedListeners(emitter, name), args);
  traceRun(run);
  const hooks = emitter._emitpipe?.hooks;
  if (hooks && !isMetaEvent(name)) for (const hook of hooks) hook(run);
  return run;
}
