import { isThenable } from '../../tools/values.js';
import { Run } from './run.js';

/** A run that takes each step when the one before has settled. */
export class AsyncRun extends Run {
  get awaited(): boolean {
    return true;
  }

  async finish(): Promise<unknown> {
    try {
      for (this.begin(); this.next();) {
        try {
          const result = this.call();
          if (this.followers && isThenable(result)) this.enter('waiting');
          // A hook that returns no promise takes no time, so that watching does not change the order.
          const value = this.listener || isThenable(result) ? await result : result;
          this.resume();
          this.applyResult(value);
        } catch (error) {
          this.resume();
          this.fail(error);
        }
      }
    } finally {
      this.enter('ended');
    }
    return this.toResult();
  }

  protected override call(): unknown {
    const result = super.call();
    this.showResult(result);
    return result;
  }

  private resume(): void {
    if (this.state === 'waiting') this.enter('resumed');
  }
}
