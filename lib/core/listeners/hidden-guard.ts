// For the time of an `emit`, cls-hooked swaps each listener for a wrapper that shows nothing of it.
// So a hidden guard notes how its call ended, and the emit that gets this end knows whose it is.
import type { AnyEmitter, EmitterState, Listener, Name } from '../../../types/internal.js';
import { isOurMethod } from './brand.js';

/** Stands for a throw, which is not caught here, so that a crash report points at the guard's line. */
export const THROWN = {};

/** The guards of patterns and addresses are not among these, and cannot be hidden. */
export const guardsInTables = new WeakSet<Listener>();

let note: { guard: Listener; source: AnyEmitter; name: Name; end: unknown } | undefined;

function isHidden(guard: Listener, source: EmitterState, name: Name): boolean {
  if (isOurMethod(source.emit) || !guardsInTables.has(guard)) return false;
  return ![source._events?.[name]].flat().some((stored) => stored?.listener === guard.listener);
}

export function dropNote(): void {
  note = undefined;
}

export function noteEnds(call: Listener, source: AnyEmitter, name: Name): Listener {
  const guard: Listener = function (...args) {
    if (!isHidden(guard, source as EmitterState, name)) return Reflect.apply(call, this, args);
    let end: unknown = THROWN;
    try {
      end = Reflect.apply(call, this, args);
      return end;
    } finally {
      note = end === undefined || end === true ? undefined : { guard, source, name, end };
      // A throw that leaves the emit is never asked about.
      if (note) void Promise.resolve().then(dropNote);
    }
  };
  return guard;
}

export function hasGuardNote(source: AnyEmitter): boolean {
  return note?.source === source;
}

/** The guard whose call has just ended in this way, if there is one. */
export function takeGuardNote(source: AnyEmitter, name: Name, end: unknown): Listener | undefined {
  const taken = note;
  dropNote();
  if (taken?.source !== source || taken.end !== end) return undefined;
  return String(taken.name) === String(name) ? taken.guard : undefined;
}
