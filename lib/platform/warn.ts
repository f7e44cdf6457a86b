/** Up to this many frames of our own stand between the user's line and a warning. */
const OWN_FRAMES = 20;

export function warn(message: string, details: object): void {
  const { stackTraceLimit } = Error;
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit + OWN_FRAMES);
  const warning = Object.assign(new Error(message), details);
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  process.emitWarning(warning);
}
