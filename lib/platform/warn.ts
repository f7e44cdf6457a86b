import { nodeErrorClass } from './node-error.js';

/** Up to this many frames of our own stand between the user's line and a warning. */
const OWN_FRAMES = 20;

export function warn(message: string, details: object): void {
  const { stackTraceLimit } = Error;
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit + OWN_FRAMES);
  const warning = Object.assign(new Error(message), details);
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  // Node refuses a warning that is no instance of its own `Error`.
  process.emitWarning(Object.setPrototypeOf(warning, nodeErrorClass().prototype));
}
