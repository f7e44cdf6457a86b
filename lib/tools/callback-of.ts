import type { Listener } from '../../types/internal.js';

/** What can be called in the place of a stored listener: its callback, if it does no more. */
export function callbackOf(stored: Listener): Listener {
  return stored._entry?.transparent === stored ? stored._entry.callback! : stored;
}
