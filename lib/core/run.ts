// An emit with everything it can involve: hooks, `onError`, errors and domains.
import type { Emitter, Listener, Name, Run } from '../../types/internal.js';
import { domainOf, reportUnheard } from '../platform/host.js';
import { watchRejection } from './rejections.js';
import { effectOf, isHeeded } from './rules.js';

export function createRun(emitter: Emitter, name: Name, steps: Listener[], args: unknown[]): Run {
  return {
    emitter,
    name,
    steps,
    args,
    stopped: false,
    handled: steps.length > 0,
    errors: [],
    finishers: [],
  };
}

/** Lets what a step returned stop the run or replace its args. */
export function applyResult(run: Run, index: number, result: unknown): void {
  const effect = effectOf(result);
  if (effect === undefined || !isHeeded(run.emitter, run.name, run.steps[index])) return;
  if (effect) run.args = effect;
  else run.stopped = true;
  run.onEffect?.(index);
}

/** Hands what a step threw to `onError`. */
export function recover(run: Run, error: unknown): void {
  run.errors.push(error);
  run.emitter._emitpipe!.onError!.call(run.emitter, error, run.name);
}

export function runSteps(run: Run): void {
  const { emitter, name, steps } = run;
  const call = callerFor(run);
  for (let index = 0; index < steps.length && !run.stopped; index++) {
    const result = call(run, steps[index]);
    if (result === undefined) continue;
    watchRejection(emitter, name, result, ...run.args);
    applyResult(run, index, result);
  }
}

export function callStep(run: Run, step: Listener): unknown {
  return Reflect.apply(step, run.emitter, run.args);
}

function tryStep(run: Run, step: Listener): unknown {
  try {
    return callStep(run, step);
  } catch (error) {
    return recover(run, error);
  }
}

/** Without `onError` there is no `try`, so that a crash report points at the listener's line. */
function callerFor(run: Run): typeof callStep {
  return run.emitter._emitpipe?.onError ? tryStep : callStep;
}

/**
 * Deals with a result on behalf of the fast tier. If it stops the event or replaces the args, the
 * rest of the emit happens here and the answer is `true`.
 */
export function takeOver(
  emitter: Emitter,
  name: Name,
  listeners: Listener[],
  index: number,
  result: unknown,
  ...args: unknown[]
): boolean {
  watchRejection(emitter, name, result, ...args);
  const effect = effectOf(result);
  if (effect === undefined || !isHeeded(emitter, name, listeners[index])) return false;
  if (effect) runSteps(createRun(emitter, name, listeners.slice(index + 1), effect));
  return true;
}

export function finishRun(run: Run): Run {
  if (run.name === 'error' && !run.handled) reportUnheard(run.emitter, run.args);
  for (const finisher of run.finishers) callerFor(run)(run, finisher);
  return run;
}

/** Takes a run from start to finish. */
export function perform(run: Run): Run {
  // As in Node, an error is handled outside the domain that it may end up in.
  const domain = run.name === 'error' ? undefined : domainOf(run.emitter);
  domain?.enter();
  runSteps(run);
  domain?.exit();
  return finishRun(run);
}
