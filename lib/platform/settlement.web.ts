// On the web, only `then` tells that a promise has settled.
export function peekAtSettlement(
  _value: unknown,
  _onDone: (isRejected: boolean) => void,
): (() => void) | undefined {
  return undefined;
}
