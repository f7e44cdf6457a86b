// Writes a value on one line, in the manner of `util.inspect`. That works a whole value out before it
// can be cut, which takes minutes for objects that refer to each other. This stops when the line is full.
import { classTagOf, enumerableKeysOf, isAsymmetric, isMapOrSet } from './kinds.js';

const MAX_LENGTH = 500;
const MAX_DEPTH = 5;
const MAX_ITEMS = 10;
const CONTAINERS = ['Object', 'Array', 'Map', 'Set', 'Error'];

export const UNSHOWABLE = '[cannot be shown]';

/** Gives a value's text, or else the object whose contents stand for it. */
export type Inspector = (value: unknown) => string | object;

type Pieces = Iterable<string>;

export function isContainer(value: unknown): value is object {
  return typeof value === 'object' && CONTAINERS.includes(classTagOf(value));
}

/** Whether a key is written without quotes. */
export function isBareKey(key: string): boolean {
  return /^[a-z_]\w*$/i.test(key);
}

export function cutToLine(text: string): string {
  return text.length > MAX_LENGTH ? `${text.slice(0, MAX_LENGTH)}...` : text;
}

export function orUnshowable(getText: () => string): string {
  try {
    return getText();
  } catch {
    return UNSHOWABLE;
  }
}

export function toOneLine(value: unknown, inspector: Inspector): string {
  let line = '';
  for (const piece of new Scribe(inspector).write(value)) {
    line += piece;
    if (line.length > MAX_LENGTH) break;
  }
  return cutToLine(line);
}

function classNameOf(value: object): string {
  return Object.getPrototypeOf(value)?.constructor?.name || 'Object';
}

function* bracketed(open: string, members: Iterable<Pieces>, close: string): Pieces {
  let isFirst = true;
  yield open;
  for (const member of members) {
    yield isFirst ? ' ' : ', ';
    yield* member;
    isFirst = false;
  }
  yield isFirst ? close : ` ${close}`;
}

function* firstItems<Item>(items: Iterable<Item>, count: number, write: (item: Item) => Pieces) {
  let written = 0;
  for (const item of items) {
    if (written === MAX_ITEMS) break;
    yield write(item);
    written++;
  }
  const rest = count - written;
  if (rest > 0) yield [`... ${rest} more ${rest === 1 ? 'item' : 'items'}`];
}

class Scribe {
  readonly #inspector: Inspector;
  readonly #outer: unknown[] = [];

  constructor(inspector: Inspector) {
    this.#inspector = inspector;
  }

  *write(value: unknown): Pieces {
    if (this.#outer.includes(value)) return yield '[Circular]';
    this.#outer.push(value);
    try {
      const form = this.#inspector(value);
      if (typeof form === 'string') yield form;
      else if (this.#outer.length > MAX_DEPTH + 1) yield `[${classNameOf(form)}]`;
      else yield* this.#writeContents(form);
    } catch {
      yield UNSHOWABLE;
    }
    this.#outer.pop();
  }

  #writeContents(value: object): Pieces {
    if (isAsymmetric(value)) return this.#writeMatcher(value);
    const writeItem = (item: unknown) => this.write(item);
    if (Array.isArray(value))
      return bracketed('[', firstItems(value, value.length, writeItem), ']');
    const tag = classTagOf(value);
    const name = classNameOf(value);
    if (tag === 'Error') return this.#writeError(value as Error);
    if (!isMapOrSet(value))
      return bracketed(name === 'Object' ? '{' : `${name} {`, this.#properties(value), '}');
    const items = value as Set<[unknown, unknown]>;
    const write =
      tag === 'Set' ? writeItem : (entry: [unknown, unknown]) => this.#writeEntry(entry);
    return bracketed(`${name}(${items.size}) {`, firstItems(items, items.size, write), '}');
  }

  *#writeEntry([key, item]: [unknown, unknown]): Pieces {
    yield* this.write(key);
    yield ' => ';
    yield* this.write(item);
  }

  *#writeError(error: Error): Pieces {
    yield `[${error.name}: ${error.message}]`;
    if (enumerableKeysOf(error).length) yield* bracketed(' {', this.#properties(error), '}');
  }

  *#writeMatcher(matcher: object): Pieces {
    yield String(matcher);
    const { sample } = matcher as { sample?: unknown };
    if (sample === undefined) return;
    yield ' ';
    yield* this.write(sample);
  }

  *#properties(value: object): Iterable<Pieces> {
    for (const key of enumerableKeysOf(value)) yield this.#writeProperty(value, key);
  }

  *#writeProperty(holder: object, key: string | symbol): Pieces {
    if (typeof key === 'symbol') yield `[${String(key)}]: `;
    else yield isBareKey(key) ? `${key}: ` : `${this.#inspector(key)}: `;
    // A getter may have an effect, so it is not called.
    const { get, value } = Object.getOwnPropertyDescriptor(holder, key)!;
    if (get) yield '[Getter]';
    else yield* this.write(value);
  }
}
