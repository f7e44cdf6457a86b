/** How much may wait in one queue for a channel to take it. */
export const MAX_PENDING_BYTES = 256 * 2 ** 20;

/** How long a closing link waits for another end that takes nothing. */
export const CLOSING_GRACE_MS = 5000;

/** More than this cannot be passed to a function. It also bounds how often an event is passed on. */
export const MAX_ARGS = 65_535;
