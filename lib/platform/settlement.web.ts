// On the web, only `then` tells that a promise has settled.
export function peekAtSettlement(
  _value: unknown,
  _onSettled: (isFulfilled: boolean) => void,
): (() => void) | undefined {
  return undefined;
}
