// For the time of an `emit`, cls-hooked swaps each listener for a wrapper that shows nothing of it.
// So a guard notes how its call ended, and the emit that gets this end knows whose it is.
import type { AnyEmitter, Listener, Name } from '../../../types/internal.js';

/** Stands for a throw, which is not caught here, so that a crash report points at the guard's line. */
export const THROWN = {};

let note: { guard: Listener; source: AnyEmitter; name: Name; end: unknown } | undefined;
let isExpiring = false;

function expire(): void {
  note = undefined;
  isExpiring = false;
}

export function noteEnds(call: Listener, source: AnyEmitter, name: Name): Listener {
  const guard: Listener = function (...args) {
    let end: unknown = THROWN;
    try {
      end = Reflect.apply(call, this, args);
      return end;
    } finally {
      note = end === undefined || end === true ? undefined : { guard, source, name, end };
      if (note && !isExpiring) {
        isExpiring = true;
        void Promise.resolve().then(expire);
      }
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
  note = undefined;
  if (taken?.source !== source || taken.end !== end) return undefined;
  return String(taken.name) === String(name) ? taken.guard : undefined;
}
