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

function isKeyed(value: unknown): value is object {
  return isObject(value) && !Array.isArray(value);
}

/** The row of an error with a `toJSON` has nothing but what that gave. */
function rowForJson(json: unknown): Row {
  const shown: Record<string, unknown> = isKeyed(json) ? { ...json } : {};
  const { name = 'Error', message = typeof json === 'string' ? json : '' } = shown;
  // The reader's own stack would point into the link.
  const stack = [name, message].filter((part) => part && typeof part === 'string').join(': ');
  return { error: {}, paths: [], hidden: { name, message, stack }, shown };
}

/** Whose `toJSON` counts. A message that is cloned first loses all, and gets back those of its errors. */
export type JsonScope = 'none' | 'errors' | 'all';

interface Place {
  contents: object;
  /** No path leads into a map or a set, which JSON does not carry either. */
  path: (() => KeyPath) | undefined;
  scope: JsonScope;
}

/** The table for the errors in `args`, at any depth. For JSON it has only those that JSON gets to. */
export function tableOfErrors(args: unknown[], propertiesOf: PropertyFinder, scope: JsonScope) {
  const rows = new Map<unknown, Row>();
  const places = new Map<object, Place>();

  function addRow(error: Error, row: Row, inner: JsonScope): void {
    const index = `${rows.size}`;
    rows.set(error, row);
    for (const part of ['hidden', 'shown'] as const)
      places.set(row[part], {
        contents: row[part],
        path: () => ['errors', index, part],
        scope: inner,
      });
  }

  function visitError(error: Error, key: string, { path, scope: outer }: Omit<Place, 'contents'>) {
    if (outer === 'none' || !hasOwnJson(error))
      return addRow(error, rowFor(error, propertiesOf(error)), outer);
    const view = jsonViewOf(error, key);
    // A text or a list stands in the place of the error itself, unless that is a clone by then.
    if (isKeyed(view) || outer === 'errors') addRow(error, rowForJson(view), 'all');
    else if (isObject(view)) places.set(error, { contents: view, path, scope: outer });
  }

  function visit(value: unknown, key: string, place: Omit<Place, 'contents'>): void {
    if (!isObject(value) || ArrayBuffer.isView(value) || places.has(value)) return;
    if (!isError(value)) {
      const contents = place.scope === 'all' ? jsonViewOf(value, key) : value;
      if (isObject(contents)) places.set(value, { ...place, contents });
      return;
    }
    if (!rows.has(value)) visitError(value, key, place);
    if (place.path) rows.get(value)?.paths.push(place.path());
  }

  places.set(args, { contents: args, path: () => ['args'], scope });
  for (const { contents, path, scope: outer } of places.values()) {
    if (!['Map', 'Set'].includes(kindOf(contents)))
      for (const [key, value] of Object.entries(contents))
        visit(value, key, { path: path && (() => [...path(), key]), scope: outer });
    else if (scope === 'none')
      for (const item of contents as Set<unknown>) visit(item, '', { path: undefined, scope });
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
    // To make a key of a long array can take minutes.
    if (keys.some(isObject))
      throw new TypeError('A path in its table of errors is no list of keys');
    const last = keys.pop()!;
    // Only what the message itself holds can be reached, and a `toJSON` may have left it out.
    const own = (holder: unknown, key: string) =>
      Object.hasOwn(Object(holder), key) ? Reflect.get(Object(holder), key) : undefined;
    const holder = keys.reduce(own, message);
    if (keys.length && own(holder, last) !== undefined) setOwn(holder as object, last, error, true);
  }
  return error;
}
