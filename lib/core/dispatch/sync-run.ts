import type { StepEnd } from '../../../types/internal.js';
import { domainOf } from '../../platform/events/host.js';
import { onNode } from '../../platform/on-node.js';
import { isThenable } from '../../tools/values.js';
import { isGuard } from '../listeners/entry.js';
import { dropNote, takeGuardNote, THROWN } from '../listeners/hidden-guard.js';
import { unawaitedError, watchRejection } from './failures.js';
import { Run } from './run.js';

/** Takes the current listener for the guard that it has turned out to wrap. */
function revealGuard(run: Run, end: unknown): void {
  const guard = takeGuardNote(run.emitter, run.name, end);
  if (!guard || !run.listener || run.listener._entry) return;
  run.listener = guard;
  run.listeners[run.position - run.hooks.length] = guard;
}

/** A run that awaits nothing. */
export class SyncRun extends Run {
  get awaited(): boolean {
    return false;
  }

  finish(ended?: StepEnd): this {
    if (!ended) this.begin();
    // As in Node, an error is handled outside the domain that it may end up in.
    const domain = this.name === 'error' ? undefined : domainOf(this.emitter);
    domain?.enter();
    try {
      while (this.next()) {
        // Without `onError` nothing is caught, so that a crash report points at the listener's line.
        if (!this.onError) this.takeStep(ended);
        else {
          try {
            this.takeStep(ended);
          } catch (error) {
            if (onNode) revealGuard(this, THROWN);
            this.fail(error);
          }
        }
        ended = undefined;
      }
    } finally {
      this.enter('ended');
    }
    domain?.exit();
    return this;
  }

  private takeStep(ended: StepEnd | undefined): void {
    if (ended && 'error' in ended) throw ended.error;
    if (onNode && !ended) dropNote();
    const result = ended ? ended.result : this.call();
    if (result === undefined) return;
    if (onNode) revealGuard(this, result);
    watchRejection(this, result);
    this.showResult(result);
    if (isGuard(this.step) && isThenable(result)) throw unawaitedError(this, this.step!);
    this.applyResult(result);
  }
}
