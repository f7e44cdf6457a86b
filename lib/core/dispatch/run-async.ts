import type { EmitResult } from '../../../types/features.js';
import { isThenable } from '../../tools/values.js';
import type { Run } from './run.js';
import type * as internal from '../../../types/internal.js';

/** Opens a run, and takes it through its steps, each when the one before has settled. */
export async function runAsync(open: () => internal.Run): Promise<EmitResult<unknown[]>> {
  const run = open() as Run;
  run.awaitedBy = runAsync;
  while (run.next()) {
    try {
      const result = run.call();
      // A hook that returns no promise takes no time, so that watching does not change the order.
      run.applyResult(run.listener || isThenable(result) ? await result : result);
    } catch (error) {
      run.fail(error);
    }
  }
  return run.toResult();
}
