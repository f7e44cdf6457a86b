export function show(value: unknown, _depth?: number): string {
  return Object(value) === value ? `[${(value as object).constructor?.name}]` : String(value);
}

export const showReceived = show;

export function showCode(_error: Error, _code: string): void {}
