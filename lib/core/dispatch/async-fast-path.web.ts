// In a browser, the bytes count for more than the speed.
export function tryAsyncFastPath(..._args: unknown[]): undefined {
  return undefined;
}
