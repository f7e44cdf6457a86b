// The browser build leaves these warnings out, for its size.
export function warnOfUnknownOptions(..._args: unknown[]): void {}

export function warnOfUnusedKeys(..._args: unknown[]): void {}
