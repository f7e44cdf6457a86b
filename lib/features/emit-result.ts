import type { EmitResult } from '../../types/features.js';
import type { EmitterState, Name } from '../../types/internal.js';
import { runAsync } from '../core/dispatch/run-async.js';
import { runSync } from '../core/dispatch/run-sync.js';
import { openRun } from '../core/dispatch/run.js';

type Result = EmitResult<unknown[]>;

export function emitResult(this: EmitterState, name: Name, ...args: unknown[]): Result {
  return runSync(openRun(this, name, args)).toResult();
}

export function emitAsync(this: EmitterState, name: Name, ...args: unknown[]): Promise<Result> {
  return runAsync(() => openRun(this, name, args));
}
