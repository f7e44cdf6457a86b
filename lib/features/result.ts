import type { EmitResult } from '../../types/features.js';
import type { Emitter, Name, Run } from '../../types/internal.js';
import { openRun } from '../core/emit.js';
import { applyResult, callStep, finishRun, perform, recover } from '../core/run.js';

export function resultOf({ args, stopped, handled, errors }: Run): EmitResult<unknown[]> {
  return { args, stopped, handled, errors };
}

export function emitResult(this: Emitter, name: Name, ...args: unknown[]): EmitResult<unknown[]> {
  return resultOf(perform(openRun(this, name, args)));
}

export async function emitAsync(this: Emitter, name: Name, ...args: unknown[]) {
  const run = openRun(this, name, args);
  for (let index = 0; index < run.steps.length && !run.stopped; index++) {
    try {
      applyResult(run, index, await callStep(run, run.steps[index]));
    } catch (error) {
      if (!this._emitpipe?.onError) throw error;
      recover(run, error);
    }
  }
  return resultOf(finishRun(run));
}
