// Shows users' values. Whatever a value is or does, that takes a bounded time and does not throw.
import { inspect, types } from 'node:util';
import { nodeErrorClass } from './node-error.js';
import { cutToLine, isContainer, orUnshowable, toOneLine } from './one-line.js';

const ON_ONE_LINE = {
  breakLength: Infinity,
  colors: false,
  compact: true,
  getters: false,
  maxArrayLength: 10,
  maxStringLength: 200,
};

/** What a value's own `inspect` makes of it. Asked for one level, it has no reason to go far. */
function customFormOf(value: unknown): unknown {
  const custom = Object(value)[inspect.custom];
  if (typeof custom !== 'function') return value;
  const stylize = (text: string) => text;
  const options = { ...inspect.defaultOptions, ...ON_ONE_LINE, depth: 1, stylize };
  return custom.call(value, options.depth, options, inspect);
}

function inspectOneLevel(value: unknown): string | object {
  // Only Node can look into a Proxy without setting off its traps.
  if (types.isProxy(value)) return inspect(value, { ...ON_ONE_LINE, depth: 1 });
  const form = customFormOf(value);
  if (typeof form === 'string' && form !== value) return form;
  if (isContainer(form)) return form;
  return inspect(form, { ...ON_ONE_LINE, depth: 0, customInspect: false });
}

/** A value as a person would want to see it in a message. */
export function show(value: unknown): string {
  return toOneLine(value, inspectOneLevel);
}

/** As `show`, which in the browser build names no more than an object's class. */
export const showInFull = show;

/** An object without its contents, as Node's messages name an emitter. */
export function showBriefly(value: unknown): string {
  return cutToLine(orUnshowable(() => inspect(value, { ...ON_ONE_LINE, depth: -1 })));
}

/** A wrong argument, in the form that follows "Received" in Node's errors. */
export function showReceived(value: unknown): string {
  return cutToLine(orUnshowable(() => describeType(value)));
}

function describeType(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value === 'function') return `function ${value.name}`;
  if (typeof value === 'object') {
    const className = value.constructor?.name;
    return className ? `an instance of ${className}` : showBriefly(value);
  }
  if (typeof value !== 'string') return `type ${typeof value} (${show(value)})`;
  const text = value.length > 28 ? `${value.slice(0, 25)}...` : value;
  return `type string (${text.includes("'") ? JSON.stringify(text) : `'${text}'`})`;
}

/** `console.error`, which by itself throws for a failure whose own `inspect` does. */
export function logFailure(...parts: [...string[], failure: unknown]): void {
  try {
    console.error(...parts);
  } catch {
    console.error(...parts.slice(0, -1), show(parts.at(-1)));
  }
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
