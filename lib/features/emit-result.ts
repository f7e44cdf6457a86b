import type { EmitResult } from '../../types/features.js';
import type { EmitterState, Name } from '../../types/internal.js';
import { tryAsyncFastPath } from '../core/dispatch/async-fast-path.js';
import { AsyncRun } from '../core/dispatch/async-run.js';
import { openRun } from '../core/dispatch/run.js';
import { SyncRun } from '../core/dispatch/sync-run.js';

type Result = EmitResult<unknown[]>;

export function emitResult(this: EmitterState, name: Name, ...args: unknown[]): Result {
  return openRun(SyncRun, this, name, args).finish().toResult();
}

export function emitAsync(this: EmitterState, name: Name, ...args: unknown[]): Promise<Result> {
  try {
    const result =
      tryAsyncFastPath(this, name, args) ?? openRun(AsyncRun, this, name, args).finish();
    return result as Promise<Result>;
  } catch (error) {
    return Promise.reject(error);
  }
}
