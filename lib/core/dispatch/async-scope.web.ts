// The web has no async resources.
import type { Run } from './run.js';

export function finishInScope(run: Run): unknown {
  return run.finish();
}
