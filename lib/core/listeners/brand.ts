// Tells our emitters and methods from others, whichever copy of the package made them.
import type { EmitterState } from '../../../types/internal.js';

/** The number stands for the shapes in types/internal.ts, on which the copies have to agree. */
export const kOurs = Symbol.for('emitpipe.1');

type Branded = { [kOurs]?: unknown } | undefined;

/** A method carries itself, so that a wrapper which copies its properties does not pass for it. */
export function brandMethod(method: object): void {
  Object.defineProperty(method, kOurs, { value: method });
}

export function isOurMethod(method: unknown): boolean {
  return method !== undefined && (method as Branded)?.[kOurs] === method;
}

/** Whether this runs our methods, be it by inheritance or as a mixin. */
export function isOurs(emitter: unknown): emitter is EmitterState {
  return (emitter as Branded)?.[kOurs] === true || isOurMethod(Object(emitter).rawListeners);
}
