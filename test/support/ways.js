import { emitParallel } from 'emitpipe';

/** Each way to emit, on the emitter that `current` gives at the time. */
export const waysToEmit = (current) => ({
  emit: (...args) => current().emit(...args),
  emitResult: (...args) => current().emitResult(...args),
  emitAsync: (...args) => current().emitAsync(...args),
  emitParallel: (...args) => emitParallel(current(), ...args),
});
