// With NODE_DEBUG=emitpipe, reports each listener whose return value changes what a later one sees.
import { dirname, sep } from 'node:path';
import { debuglog } from 'node:util';
import type { Emitter, Listener, Name, Run } from '../../types/internal.js';
import { show } from '../platform/inspect.js';
import { unwrap } from './entry.js';
import { labelOf } from './settings.js';

const log = debuglog('emitpipe');

export const debugging: boolean = log.enabled;

/** Where each listener was added: by listener, then by emitter, then by event. */
const origins = new WeakMap<Listener, WeakMap<Emitter, Record<Name, string | undefined>>>();

function callerFrame(): string | undefined {
  const ownFiles = dirname(__dirname) + sep;
  const frames = String(new Error().stack).split('\n').slice(1);
  return frames.find((frame) => !frame.includes(ownFiles) && !/[( ]node:/.test(frame))?.trim();
}

export function noteOrigin(emitter: Emitter, name: Name, listener: Listener): void {
  if (!debugging) return;
  if (!origins.has(listener)) origins.set(listener, new WeakMap());
  const byEmitter = origins.get(listener)!;
  if (!byEmitter.has(emitter)) byEmitter.set(emitter, Object.create(null));
  byEmitter.get(emitter)![name] = callerFrame();
}

export function traceRun(run: Run): void {
  if (!debugging) return;
  const { emitter, name, steps } = run;
  const listenerCount = steps.length;
  run.onEffect = (index) => {
    // Hooks put their steps in front, so listeners are counted from the end.
    const later = steps.length - 1 - index;
    if (later === 0 || later >= listenerCount) return;
    const listener = steps[index];
    log(
      '%s %s: listener %s %s %d later listener(s); added %s',
      labelOf(emitter),
      show(name),
      unwrap(listener).name || '(anonymous)',
      run.stopped
        ? 'returned false, which stopped'
        : 'returned an array, which replaced the args of',
      later,
      origins.get(listener)?.get(emitter)?.[name] ?? 'at an unknown place',
    );
  };
}
