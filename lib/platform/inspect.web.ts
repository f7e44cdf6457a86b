import { isContainer, toOneLine, UNSHOWABLE } from './one-line.js';

export function show(value: unknown): string {
  try {
    return Object(value) === value ? `[${(value as object).constructor?.name}]` : String(value);
  } catch {
    return UNSHOWABLE;
  }
}

function inspectOneLevel(value: unknown): string | object {
  if (typeof value === 'string') return `'${value}'`;
  if (typeof value === 'bigint') return `${value}n`;
  if (typeof value === 'function') return `[Function: ${value.name}]`;
  if (isContainer(value)) return value;
  return ArrayBuffer.isView(value) ? show(value) : String(value);
}

/** Only tests need an object's contents, so other bundles are spared the code. */
export function showInFull(value: unknown): string {
  return toOneLine(value, inspectOneLevel);
}

export { show as showBriefly, show as showReceived };

export function logFailure(...parts: [...string[], failure: unknown]): void {
  console.error(...parts);
}

export function showCode(_error: Error, _code: string): void {}
