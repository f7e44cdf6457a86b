import { show, showCode, showReceived } from '../platform/inspect.js';

/** An error with one of Node's stable codes. */
export function codedError(Kind: new (message: string) => Error, code: string, message: string) {
  const error = Object.assign(new Kind(message), { code });
  showCode(error, code);
  return error;
}

export function invalidType(name: string, expected: string, value: unknown): Error {
  const role = name.includes('.') ? 'property' : 'argument';
  const message = `The "${name}" ${role} must be ${expected}. Received ${showReceived(value)}`;
  return codedError(TypeError, 'ERR_INVALID_ARG_TYPE', message);
}

export function invalidValue(name: string, reason: string): Error {
  return codedError(TypeError, 'ERR_INVALID_ARG_VALUE', `The "${name}" ${reason}`);
}

export function outOfRange(name: string, expected: string, value: unknown): Error {
  const message = `The value of "${name}" is out of range. It must be ${expected}. Received ${value}`;
  return codedError(RangeError, 'ERR_OUT_OF_RANGE', message);
}

export function abortError(cause: unknown): Error {
  const error = new Error('The operation was aborted', { cause });
  return Object.assign(error, { name: 'AbortError', code: 'ABORT_ERR' });
}

/** The message of what was thrown, which may be anything. */
export function describeFailure(failure: unknown): string {
  try {
    return String(Object(failure).message || show(failure));
  } catch {
    return show(failure);
  }
}

export function assertType(value: unknown, type: string, name: string): void {
  if (typeof value !== type) throw invalidType(name, `of type ${type}`, value);
}

/** Checks an option that may be left out. */
export function assertOption(value: unknown, type: string, name: string): void {
  if (value !== undefined) assertType(value, type, `options.${name}`);
}

/** Checks for a number no lower than `least`, which NaN never is. */
export function assertAtLeast(value: unknown, least: number, name: string): void {
  assertType(value, 'number', name);
  if (!((value as number) >= least)) throw outOfRange(name, `>= ${least}`, value);
}

/** Checks for a whole number no lower than `least`, or `Infinity`. */
export function assertCount(value: unknown, least: number, name: string): void {
  assertAtLeast(value, least, name);
  if (Math.floor(value as number) !== value) throw outOfRange(name, 'an integer', value);
}

export function assertSignal(signal: unknown, name = 'options.signal'): void {
  if (signal !== undefined && !('aborted' in Object(signal))) {
    throw invalidType(name, 'an instance of AbortSignal', signal);
  }
}
