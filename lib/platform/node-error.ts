import { promisify } from 'node:util';

let known: ErrorConstructor | undefined;

function findInWhatNodeThrows(): ErrorConstructor {
  let prototype: object = Error.prototype;
  try {
    promisify(undefined as never);
  } catch (error) {
    // Of the prototypes of an error, that of `Error` is the last to have a message.
    prototype = error as Error;
    while ('message' in Object.getPrototypeOf(prototype))
      prototype = Object.getPrototypeOf(prototype);
  }
  return prototype.constructor as ErrorConstructor;
}

/** The `Error` of Node's own modules. Inside a test runner's sandbox, the global one is another. */
export function nodeErrorClass(): ErrorConstructor {
  known ??= findInWhatNodeThrows();
  return known;
}
