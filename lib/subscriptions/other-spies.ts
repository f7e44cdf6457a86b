// Other tools replace `emit` too. This tells whether what they have put there still leads to our wrapper.
import type { EmitterState } from '../../types/internal.js';

export interface Wrapping {
  readonly emitter: EmitterState;
  /** The `emit` that the first wrapper took the place of. */
  readonly original: unknown;
  /** What `emit` was when a wrapper was last called, and so is known to lead to one. */
  caller: unknown;
  /** How often the wrappers were found to be gone. */
  gaps?: number;
  wrap(): void;
}

/** Whether `emit` is again one that the wrappers call, and so one that does not call them. */
export function isRestored({ emitter, original }: Wrapping): boolean {
  return emitter.emit === original || emitter.emit === emitter.constructor?.prototype?.emit;
}

/** How often a spy of sinon, or a mock of node:test, Jest or Vitest, has been called. Any other function has no count. */
function callCountOf(emit: unknown): number | undefined {
  const { isSinonProxy, callCount, mock } = Object(emit);
  return isSinonProxy ? callCount : mock?.calls?.length;
}

/** Whether `emit` is a mock that has been called, and has passed nothing on. */
export function isStubbed({ emitter, caller }: Wrapping): boolean {
  return emitter.emit !== caller && !!callCountOf(emitter.emit);
}

/** Wraps `emit` again, unless it is known to lead to a wrapper. Tests look for their mock there, so that stays too. */
export function keepWrapped(spy: Wrapping): void {
  const { emit } = spy.emitter;
  if (isRestored(spy)) spy.gaps = (spy.gaps ?? 0) + 1;
  else if (emit === spy.caller || callCountOf(emit) !== undefined) return;
  spy.wrap();
}
