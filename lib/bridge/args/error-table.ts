// A clone of an Error keeps little, and its JSON less. A table beside the args has the rest, so
// a reader that does not know the table gets the args as ever.
import type { Message } from '../../../types/bridge.js';
import { setOwn } from '../../tools/values.js';
import type { Property } from './error-properties.js';
import { hasOwnJson, jsonViewOf } from './json.js';
import { isObject } from './object-graph.js';
import { isError, kindOf } from './survey.js';

type KeyPath = string[];

export interface Row {
  /** Arrives as the very object that stands among the args, unless the codec is JSON. */
  error: unknown;
  /** Where it stands in the message, for that case. */
  paths: KeyPath[];
  /** Not enumerable: its name, message, stack, cause and errors. */
  hidden: Record<string, unknown>;
  shown: Record<string, unknown>;
}

const STANDARD = [
  AggregateError,
  EvalError,
  RangeError,
  ReferenceError,
  SyntaxError,
  TypeError,
  URIError,
];

/** A DOMException keeps its class, whose getters it needs. */
function isForeignError(error: object): boolean {
  return !(error instanceof Error) && !(Symbol.toStringTag in error);
}

type PropertyFinder = (error: Error) => Property[];

function rowFor(error: Error, properties: Property[]): Row {
  const pick = (shown: boolean) =>
    Object.fromEntries(
      properties.filter(({ isShown }) => isShown === shown).map(({ key, value }) => [key, value]),
    );
  return { error, paths: [], hidden: pick(false), shown: pick(true) };
}

/** The row of an error with a `toJSON` has nothing but what that gave. */
function rowForJson(json: object): Row {
  const { name = 'Error', message = '' } = json as Partial<Error>;
  // The reader's own stack would point into the link.
  const stack = [name, message].filter((part) => part && typeof part === 'string').join(': ');
  return { error: {}, paths: [], hidden: { name, stack }, shown: { ...json } };
}

/** The table for the errors in `args`, at any depth. For JSON it has only those that JSON gets to. */
export function tableOfErrors(args: unknown[], propertiesOf: PropertyFinder, isForJson = false) {
  const rows = new Map<unknown, Row>();
  // No path leads into a map or a set, which JSON does not carry either.
  const places = new Map<object, [contents: object, path: (() => KeyPath) | undefined]>();

  function addRow(error: Error, row: Row): void {
    const index = `${rows.size}`;
    rows.set(error, row);
    for (const part of ['hidden', 'shown'] as const)
      places.set(row[part], [row[part], () => ['errors', index, part]]);
  }

  function visit(value: unknown, key?: string, path?: () => KeyPath): void {
    if (!isObject(value) || ArrayBuffer.isView(value) || places.has(value)) return;
    if (!rows.has(value)) {
      const isReplaced = isForJson && hasOwnJson(value);
      const view = isReplaced ? jsonViewOf(value, key) : value;
      if (!isObject(view)) return;
      if (!isError(value) || Array.isArray(view)) {
        places.set(value, [view, path]);
        return;
      }
      addRow(value, isReplaced ? rowForJson(view) : rowFor(value, propertiesOf(value)));
    }
    if (path) rows.get(value)!.paths.push(path());
  }

  places.set(args, [args, () => ['args']]);
  for (const [contents, path] of places.values()) {
    if (!['Map', 'Set'].includes(kindOf(contents)))
      for (const [key, value] of Object.entries(contents))
        visit(value, key, path && (() => [...path(), key]));
    else if (!isForJson) for (const item of contents as Set<unknown>) visit(item);
  }
  return [...rows.values()];
}

/** Completes the errors in a received message. It throws if the table is malformed. */
export function restoreErrors(message: Message): void {
  if (!message.errors) return;
  const rows = Object.values(message.errors) as Row[];
  const errors = rows.map((row) => (isError(row.error) ? row.error : placeError(message, row)));
  rows.forEach(({ hidden, shown }, index) => {
    const error = errors[index];
    const Class = STANDARD.find(({ name }) => name === hidden.name);
    if (Class) Object.setPrototypeOf(error, Class.prototype);
    // A clone is made outside a test runner's sandbox, which has an `Error` of its own.
    else if (isForeignError(error)) Object.setPrototypeOf(error, Error.prototype);
    for (const [key, value] of Object.entries(hidden)) setOwn(error, key, value, false);
    for (const [key, value] of Object.entries(shown)) setOwn(error, key, value, true);
  });
}

function placeError(message: Message, { paths }: Row): Error {
  const error = new Error();
  for (const path of Object.values(paths)) {
    const keys = Object.values(path);
    const last = keys.pop()!;
    // Only what the message itself holds can be reached, and a `toJSON` may have left it out.
    const own = (holder: unknown, key: string) =>
      Object.hasOwn(Object(holder), key) ? Reflect.get(Object(holder), key) : undefined;
    const holder = keys.reduce(own, message);
    if (keys.length && own(holder, last) !== undefined) setOwn(holder as object, last, error, true);
  }
  return error;
}
