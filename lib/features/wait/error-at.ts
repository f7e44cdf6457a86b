export type Caller = (...args: never[]) => unknown;

/** Notes where `caller` was called, and returns a maker of errors whose stack starts there. */
export function errorAt(caller: Caller): (name: string, message: string) => Error {
  const error = new Error();
  const trimmed = { stack: '' };
  (Error as { captureStackTrace?(holder: object, caller: Caller): void }).captureStackTrace?.(
    trimmed,
    caller,
  );
  return (name, message) => {
    // Trimming leaves no frames where the engine has dropped `caller` as a tail call.
    const frames = String((/\n/.test(trimmed.stack) ? trimmed : error).stack);
    const stack = frames.replace(/^Error.*/, () => `${name}: ${message}`);
    return Object.assign(error, { name, message, stack });
  };
}
