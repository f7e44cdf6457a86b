/** Whether the listeners of a received event were given up, and so neither failed nor finished. */
export function wasAbandoned([failure]: unknown[]): boolean {
  return Object(failure).code === 'ERR_BRIDGE_ABANDONED';
}
