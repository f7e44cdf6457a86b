import type { EmitResult } from '../../../types/features.js';
import { isThenable } from '../../tools/values.js';
import { resultOf } from './outcome.js';
import { Run } from './run.js';

/** A run that takes each step when the one before has settled. */
export class AsyncRun<Result = EmitResult<unknown[]>> extends Run {
  isCalling = false;
  wasRejected = false;

  get awaited(): boolean {
    return true;
  }

  async finish(): Promise<Result> {
    try {
      this.begin();
      while (this.next()) {
        try {
          const result = this.call();
          if (this.followers && isThenable(result)) this.enter('waiting');
          // A hook that returns no promise takes no time, so that watching does not change the order.
          const value = this.listener || isThenable(result) ? await result : result;
          this.resume();
          this.applyResult(value);
        } catch (error) {
          this.isCalling = false;
          this.wasRejected = this.state === 'waiting';
          this.resume();
          this.fail(error);
        }
      }
    } finally {
      this.enter('ended');
    }
    return resultOf(this) as Result;
  }

  protected override call(): unknown {
    this.isCalling = true;
    const result = super.call();
    this.isCalling = false;
    this.showResult(result);
    return result;
  }

  private resume(): void {
    if (this.state === 'waiting') this.enter('resumed');
  }
}
