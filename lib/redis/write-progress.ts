import { Progress } from '../tools/progress.js';

/** The progress of writes, some of which may never be stored. */
export class WriteProgress extends Progress {
  /** Takes back the latest starts. */
  cancel(count: number): void {
    this.started -= count;
    for (const wait of this.waits) wait.count = Math.min(wait.count, this.started);
    this.finish(0);
  }

  /** Rejects the waits, since what is left will never finish. */
  fail(error: unknown): void {
    this.finished = this.started;
    for (const { done } of this.waits.splice(0)) done.reject(error);
  }
}
