import { inspect } from 'node:util';
import { nodeErrorClass } from './node-error.js';

const MAX_LENGTH = 500;

/** A value as a person would want to see it in a message. */
export function show(value: unknown, depth = 5): string {
  const oneLine = { compact: true, breakLength: Infinity, colors: false };
  const text = inspect(value, { ...oneLine, depth, maxArrayLength: 10, maxStringLength: 200 });
  return text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}...` : text;
}

/** A wrong argument, in the form that follows "Received" in Node's errors. */
export function showReceived(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value === 'function') return `function ${value.name}`;
  if (typeof value === 'object') {
    const className = value.constructor?.name;
    return className ? `an instance of ${className}` : show(value, -1);
  }
  if (typeof value !== 'string') return `type ${typeof value} (${show(value)})`;
  const text = value.length > 28 ? `${value.slice(0, 25)}...` : value;
  return `type string (${text.includes("'") ? JSON.stringify(text) : `'${text}'`})`;
}

/** Test runners and source map tools put in a formatter of their own, which has the last word. */
function nodeFormatsStacks(): boolean {
  const formatter = nodeErrorClass().prepareStackTrace as { name: string } | undefined;
  return !formatter || formatter.name === 'ErrorPrepareStackTrace';
}

/** Shows the code in the error's stack and string form, as Node does. */
export function showCode(error: Error, code: string): void {
  const heading = `${error.name} [${code}]`;
  Object.defineProperty(error, 'toString', {
    value: () => `${heading}: ${error.message}`,
    configurable: true,
    writable: true,
  });
  if (nodeFormatsStacks() && typeof error.stack === 'string') {
    error.stack = error.stack.replace(/^\w+(?=:)/, heading);
  }
}
