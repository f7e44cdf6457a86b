// With NODE_DEBUG=emitpipe, reports each listener whose return value changes what a later one sees.
import { dirname, sep } from 'node:path';
import { debuglog } from 'node:util';
import type { EmitterState, Listener, Name, Run } from '../../../types/internal.js';
import { show } from '../../platform/inspect.js';
import { unwrap } from '../listeners/entry.js';
import { effectOf } from './results.js';
import { labelOf } from './settings.js';

const log = debuglog('emitpipe');

export const debugging: boolean = log.enabled;

/** Where each listener was added: by listener, then by emitter, then by event. */
const origins = new WeakMap<Listener, WeakMap<EmitterState, Record<Name, string | undefined>>>();

function callerFrame(): string | undefined {
  const ownFiles = dirname(dirname(__dirname)) + sep;
  const frames = String(new Error().stack).split('\n').slice(1);
  return frames.find((frame) => !frame.includes(ownFiles) && !/[( ]node:/.test(frame))?.trim();
}

export function noteOrigin(emitter: EmitterState, name: Name, listener: Listener): void {
  if (!debugging) return;
  if (!origins.has(listener)) origins.set(listener, new WeakMap());
  const byEmitter = origins.get(listener)!;
  if (!byEmitter.has(emitter)) byEmitter.set(emitter, Object.create(null));
  byEmitter.get(emitter)![name] = callerFrame();
}

export function traceResult(run: Run, listener: Listener, result: unknown, later: number): void {
  const { emitter, name } = run;
  const effect = emitter._emitpipe?.pipeline === false ? undefined : effectOf(result);
  if (effect === undefined || later === 0) return;
  const added = origins.get(unwrap(listener))?.get(emitter)?.[name];
  log(
    '%s %s: listener %s %s %d later listener(s); added %s',
    labelOf(emitter),
    show(name),
    unwrap(listener).name || '(anonymous)',
    effect ? 'returned an array, which replaced the args of' : 'returned false, which stopped',
    later,
    added ?? 'at an unknown place',
  );
}
