// On the web, only `then` tells that a promise has settled.
export function peekAtSettlement(..._args: unknown[]): (() => void) | undefined {
  return undefined;
}
