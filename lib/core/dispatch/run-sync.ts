import { domainOf } from '../../platform/events/host.js';
import type { Run } from './run.js';

/** Takes a run through the steps that it has left. */
export function runSync(run: Run): Run {
  // As in Node, an error is handled outside the domain that it may end up in.
  const domain = run.name === 'error' ? undefined : domainOf(run.emitter);
  domain?.enter();
  while (run.next()) {
    // Without `onError` there is no `try`, so that a crash report points at the listener's line.
    if (run.onError) guard(run, takeStep);
    else takeStep(run);
  }
  domain?.exit();
  return run;
}

function takeStep(run: Run): void {
  run.applyUnawaited(run.call());
}

export function guard(run: Run, step: (run: Run) => void): void {
  try {
    step(run);
  } catch (error) {
    run.fail(error);
  }
}
