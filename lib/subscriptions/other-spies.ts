// Other tools replace `emit` too. This tells whether what they have put there still leads to our wrapper.
import type { EmitterState } from '../../types/internal.js';

export interface Wrapping {
  readonly emitter: EmitterState;
  /** The `emit` that the first wrapper took the place of. */
  readonly original: unknown;
  readonly wrappers: unknown[];
  /** What `emit` was when a wrapper was last called. */
  caller: unknown;
  /** How often the wrappers were found to be gone. */
  gaps?: number;
  wrap(): void;
}

/** Whether `emit` is again one that the wrappers call, and so one that does not call them. */
export function isRestored({ emitter, original }: Wrapping): boolean {
  return emitter.emit === original || emitter.emit === emitter.constructor?.prototype?.emit;
}

function leadsToWrapper({ emitter, caller, wrappers }: Wrapping): boolean {
  // Sinon notes what it has wrapped. Its stubs have `returns`, and need not call that.
  const { wrappedMethod, returns } = Object(emitter.emit);
  return emitter.emit === caller || (!returns && wrappers.includes(wrappedMethod));
}

/** Wraps `emit` again, unless it is known to lead to a wrapper. */
export function keepWrapped(spy: Wrapping): void {
  if (isRestored(spy)) spy.gaps = (spy.gaps ?? 0) + 1;
  else if (leadsToWrapper(spy)) return;
  spy.wrap();
}
