// An `EventEmitterAsyncResource` runs its listeners in the async context where it was made.
import type { AsyncResource } from 'node:async_hooks';
import type { Run } from './run.js';

export function asyncResourceOf(emitter: object): AsyncResource | undefined {
  const { asyncResource } = Object(emitter);
  return asyncResource?.eventEmitter === emitter ? asyncResource : undefined;
}

export function finishInScope(run: Run): unknown {
  const resource = asyncResourceOf(run.emitter);
  return resource ? resource.runInAsyncScope(run.finish, run) : run.finish();
}
