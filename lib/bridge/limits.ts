/** How much may wait for a process or for Redis to take it. */
export const MAX_PENDING_BYTES = 256 * 2 ** 20;

/** How long a closing link waits for another end that takes nothing. */
export const CLOSING_GRACE_MS = 5000;
