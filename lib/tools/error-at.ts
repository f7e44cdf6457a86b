import type { Caller } from '../../types/internal.js';

/** Notes where `caller` was called, and returns a maker of errors whose stack starts there. */
export function errorAt(caller: Caller): (name: string, message: string) => Error {
  const error = new Error();
  const trimmed = { stack: '' };
  const engine = Error as { captureStackTrace?(holder: object, caller: Caller): void };
  engine.captureStackTrace?.(trimmed, caller);
  return (name, message) => {
    // `Error.prepareStackTrace` may have made it anything.
    if (typeof error.stack !== 'string') return Object.assign(error, { name, message });
    // Trimming leaves no frames where the engine has dropped `caller` as a tail call.
    const frames = /\n/.test(trimmed.stack) ? trimmed.stack : error.stack;
    const stack = frames.replace(/^Error.*/, () => `${name}: ${message}`);
    return Object.assign(error, { name, message, stack });
  };
}
