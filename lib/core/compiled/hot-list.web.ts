// The browser build generates no code, so that it passes a strict Content-Security-Policy.
export function runHotList(..._args: unknown[]): boolean {
  return false;
}

export function forgetListener(..._args: unknown[]): void {}
