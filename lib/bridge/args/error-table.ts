// A clone of an Error keeps little, and its JSON less. A table beside the args has the rest, so
// a reader that does not know the table gets the args as ever.
import type { Message } from '../../../types/bridge.js';
import { setOwn } from '../../tools/values.js';
import { clone } from '../web-globals.js';
import { kindOf } from './survey.js';

type KeyPath = string[];

interface Row {
  /** Arrives as the very object that stands among the args, unless the codec is JSON. */
  error: unknown;
  /** Where it stands in the message, for that case. */
  paths: KeyPath[];
  /** Not enumerable: its name, message, stack, cause and errors. */
  hidden: Record<string, unknown>;
  shown: Record<string, unknown>;
}

const HIDDEN = ['name', 'message', 'stack', 'cause', 'errors', 'code'];
const STANDARD = [
  AggregateError,
  EvalError,
  RangeError,
  ReferenceError,
  SyntaxError,
  TypeError,
  URIError,
];

function isError(value: unknown): value is Error {
  return typeof value === 'object' && !!value && kindOf(value) === 'Error';
}

/** A DOMException keeps its class, whose getters it needs. */
function isForeignError(error: object): boolean {
  return !(error instanceof Error) && !(Symbol.toStringTag in error);
}

export function isCloneable(value: unknown): boolean {
  try {
    return Object(value) === value ? !!clone(value) : typeof value !== 'symbol';
  } catch {
    return false;
  }
}

/** What any codec takes. */
export function isSimple(value: unknown): boolean {
  if (Array.isArray(value)) return value.every(isError);
  return value === null || ['string', 'number', 'boolean'].includes(typeof value) || isError(value);
}

function rowFor(error: object, isKept: (value: unknown) => boolean): Row {
  const own = Object.keys(error);
  const pick = (keys: string[]) =>
    Object.fromEntries(
      keys.map((key) => [key, Reflect.get(error, key)]).filter(([, value]) => isKept(value)),
    );
  const hidden = pick(HIDDEN.filter((key) => key in error && !own.includes(key)));
  return { error, paths: [], hidden, shown: pick(own) };
}

/** The table for the errors in `args`, at any depth. `isKept` picks among their properties. */
export function tableOfErrors(args: unknown[], isKept: (value: unknown) => boolean): Row[] {
  const rows = new Map<unknown, Row>();
  // No path leads into a map or a set, which JSON does not carry either.
  const places = new Map<object, (() => KeyPath) | undefined>([[args, () => ['args']]]);
  function visit(value: unknown, path?: () => KeyPath): void {
    if (typeof value !== 'object' || !value || ArrayBuffer.isView(value)) return;
    if (!isError(value)) {
      if (!places.has(value)) places.set(value, path);
      return;
    }
    if (!rows.has(value)) {
      const index = `${rows.size}`;
      const row = rowFor(value, isKept);
      rows.set(value, row);
      for (const part of ['hidden', 'shown'] as const)
        places.set(row[part], () => ['errors', index, part]);
    }
    if (path) rows.get(value)!.paths.push(path());
  }
  for (const [holder, path] of places) {
    if (['Map', 'Set'].includes(kindOf(holder)))
      for (const item of holder as Set<unknown>) visit(item);
    else
      for (const [key, value] of Object.entries(holder))
        visit(value, path && (() => [...path(), key]));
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
