// In a browser, the bytes count for more than the speed.
export function tryAsyncFastPath(..._args: unknown[]): Promise<unknown> | undefined {
  return undefined;
}
