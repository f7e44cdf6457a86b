// The browser build leaves these warnings out, for its size.
export function warnOfUnknownOptions(..._args: unknown[]): void {}

export function warnOfUnusedKeys(..._args: unknown[]): void {}

export function warnOfUnknownFilter(..._args: unknown[]): void {}

export function warnOfMatcher(..._args: unknown[]): void {}
