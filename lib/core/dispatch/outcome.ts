import type { EmitResult } from '../../../types/features.js';
import type { Outcome } from '../../../types/internal.js';

/** An emit's outcome, as users see it. */
export function resultOf({ args, stoppedBy, listeners, errors }: Outcome): EmitResult<unknown[]> {
  return { args, stopped: !!stoppedBy, handled: listeners.length > 0, errors };
}
