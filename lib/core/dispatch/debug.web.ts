// NODE_DEBUG does not exist on the web.
export const debugging = false;

export function noteOrigin(..._args: unknown[]): void {}

export function noteOrigins(..._args: unknown[]): void {}

export function traceResult(..._args: unknown[]): void {}
