// An `EventEmitterAsyncResource` runs its listeners in the async context where it was made.
import type { AsyncResource } from 'node:async_hooks';
import { EventEmitter as NodeEmitter } from 'node:events';
import type { Run } from './run.js';

export function asyncResourceOf(emitter: object): AsyncResource | undefined {
  const { asyncResource } = Object(emitter);
  if (!asyncResource) return undefined;
  // Behind a Proxy, the emitter is not the object that its resource knows.
  const isOwn =
    asyncResource.eventEmitter === emitter ||
    emitter instanceof NodeEmitter.EventEmitterAsyncResource;
  return isOwn ? asyncResource : undefined;
}

export function finishInScope(run: Run): unknown {
  const resource = asyncResourceOf(run.emitter);
  return resource ? resource.runInAsyncScope(run.finish, run) : run.finish();
}
