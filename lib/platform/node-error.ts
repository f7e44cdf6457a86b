import { promisify } from 'node:util';

let found: ErrorConstructor | undefined;

function findInWhatNodeThrows(): void {
  try {
    promisify(undefined as never);
  } catch (error) {
    // Of the prototypes of an error, that of `Error` is the last to have a message.
    let prototype = error as Error;
    while ('message' in Object.getPrototypeOf(prototype))
      prototype = Object.getPrototypeOf(prototype);
    found = prototype.constructor as ErrorConstructor;
  }
}

/** The `Error` of Node's own modules. Inside a test runner's sandbox, the global one is another. */
export function nodeErrorClass(): ErrorConstructor {
  if (!found) findInWhatNodeThrows();
  return found ?? Error;
}
