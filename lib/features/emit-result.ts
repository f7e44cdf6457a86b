import type { EmitResult } from '../../types/features.js';
import type { EmitterState, Name } from '../../types/internal.js';
import { tryAsyncFastPath } from '../core/dispatch/async-fast-path.js';
import { resultOf } from '../core/dispatch/outcome.js';
import { runAsync, runSync } from '../core/dispatch/start.js';

type Result = EmitResult<unknown[]>;

export function emitResult(this: EmitterState, name: Name, ...args: unknown[]): Result {
  return resultOf(runSync(this, name, args));
}

export function emitAsync(this: EmitterState, name: Name, ...args: unknown[]): Promise<Result> {
  try {
    return tryAsyncFastPath(this, name, args) ?? runAsync(this, name, args);
  } catch (error) {
    return Promise.reject(error);
  }
}
