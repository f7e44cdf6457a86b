// What an error reply of Redis means for the next attempt.
import type { Driver } from './clients/driver.js';

/** Trying again will not change these, unless someone steps in. */
const REFUSALS = ['WRONGPASS', 'NOAUTH', 'NOPERM', 'WRONGTYPE', 'CROSSSLOT', 'ERR'];
/** Nor these, for a client that knows of one server only. */
const REDIRECTIONS = ['READONLY', 'MOVED'];
/** These come as `ERR`, and pass: a server with too many clients, and a slot that is being moved. */
const PASSING_ERRORS = /max number|non local key/;

/** The reply's first word, or `undefined` if the error is the connection's. */
export function replyCodeOf(error: unknown): string | undefined {
  const message = String(Object(error).message);
  // Redis 6 puts words of its own ahead of an error in a script.
  const inScript = /^ERR Error running script.*: -?([A-Z]{3,}) /.exec(message)?.[1];
  return inScript ?? /^[A-Z]{3,}(?= )/.exec(message)?.[0];
}

export function isRefusal(error: unknown, topology: Driver['topology']): boolean {
  const code = replyCodeOf(error) ?? '';
  if (REDIRECTIONS.includes(code)) return topology === 'single';
  return REFUSALS.includes(code) && !PASSING_ERRORS.test((error as Error).message);
}
