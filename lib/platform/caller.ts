// Finds a caller by function and not by file, since in a bundle all code shares one.
import type { Caller } from '../../types/internal.js';

function framesBelow(callee: Caller): string[] {
  const holder = { stack: '' };
  Error.captureStackTrace(holder, callee);
  return typeof holder.stack === 'string' ? holder.stack.split('\n').slice(1) : [];
}

/** The stack frame that called the outermost of these functions, outside Node's own code. */
export function callerOf(callees: Caller[]): string | undefined {
  const { stackTraceLimit } = Error;
  Reflect.set(Error, 'stackTraceLimit', Infinity);
  const stacks = callees.map(framesBelow).filter((frames) => frames.length);
  Reflect.set(Error, 'stackTraceLimit', stackTraceLimit);
  const [shortest] = stacks.sort((one, other) => one.length - other.length);
  return shortest?.find((frame) => !/[( ]node:/.test(frame))?.trim();
}
