/** Runs `action` in the async context of an `EventEmitterAsyncResource`, as its own methods do. */
export function inScopeOf<Result>(emitter: object, action: () => Result): Result {
  const { asyncResource } = Object(emitter);
  return asyncResource?.eventEmitter === emitter ? asyncResource.runInAsyncScope(action) : action();
}
