// Finds the errors among an event's args, and which of their properties can cross.
import { succeeds } from '../../tools/values.js';
import { clone } from '../host.js';
import { isObject, ObjectGraph, partsOf } from './object-graph.js';
import { isError, kindOf } from './survey.js';

export interface Property {
  key: string;
  value: unknown;
  /** Whether it is an own, enumerable one. */
  isShown: boolean;
}

const HIDDEN = ['name', 'message', 'stack', 'cause', 'errors', 'code'];
/** These can be cloned if their parts can. */
const CLONEABLE_KINDS = ['Object', 'Array', 'Map', 'Set', 'Date'];
/** Properties that are about as large as the largest go with it, so that many alike take one round. */
const NEARLY = 0.9;

function isCode(value: unknown): boolean {
  return typeof value === 'function' || typeof value === 'symbol';
}

/** What any codec takes. */
function isSimple(value: unknown): boolean {
  if (Array.isArray(value)) return Object.values(value).every(isError);
  return value === null || ['string', 'number', 'boolean'].includes(typeof value) || isError(value);
}

function propertiesOf(error: object): Property[] {
  const shown = Object.keys(error);
  const hidden = HIDDEN.filter((key) => key in error && !shown.includes(key));
  return [...hidden, ...shown].flatMap((key, index) => {
    try {
      return { key, value: Reflect.get(error, key), isShown: index >= hidden.length };
    } catch {
      return [];
    }
  });
}

export class ErrorProperties {
  /** Each error with what is kept of it, nearest to the args first. */
  readonly kept = new Map<Error, Property[]>();
  readonly #graph = new ObjectGraph();
  readonly #uncloneable = new Set<object>();
  /** The errors, and all that hold one. */
  readonly #withErrors: Set<object>;
  #sizes: Map<object, number> | undefined;

  /** `encode` throws for a value that the transport's own codec does not take. */
  constructor(args: unknown[], encode: ((value: unknown) => unknown) | undefined) {
    this.#graph.explore([args], (value) => this.#partsOf(value));
    for (const properties of this.kept.values()) {
      const values = properties.map(({ value }) => value);
      this.#graph.explore(values, (value) => this.#partsOfDetail(value));
    }
    this.#withErrors = this.#graph.withHolders(this.kept.keys());
    const uncloneable = this.#graph.withHolders(this.#uncloneable);
    this.#keep((value) => !isCode(value) && !uncloneable.has(value as object));
    this.#keepWhatPasses(clone);
    if (encode) this.#keepWhatPasses(encode);
  }

  holdsError(value: unknown): boolean {
    return this.#withErrors.has(value as object);
  }

  /** Returns whether there was anything to leave out, as the next one does. */
  leaveOutLargest(): boolean {
    this.#sizes ??= this.#measure();
    const sizeOf = (value: unknown) => sizeIn(this.#sizes!, value);
    const largest = this.#values().reduce((most: number, one) => Math.max(most, sizeOf(one)), 0);
    return this.#keep((value) => sizeOf(value) < NEARLY * largest);
  }

  /** First the objects, and if there are none, all. */
  leaveOutDoubtful(): boolean {
    return this.#keep(isSimple) || this.#keep(() => false);
  }

  /** An error is none of its holders' worry, since it can do without any of its properties. */
  #partsOf(value: object): unknown[] {
    if (isError(value)) {
      this.kept.set(value, propertiesOf(value));
      return [];
    }
    const parts = partsOf(value);
    const isExotic = !CLONEABLE_KINDS.includes(kindOf(value)) && !isBinary(value);
    if (parts.some(isCode) || (isExotic && !succeeds(() => clone(value))))
      this.#uncloneable.add(value);
    return parts;
  }

  /** Goes no further into what will be left out: a socket leads to much of the program. */
  #partsOfDetail(value: object): unknown[] {
    try {
      const parts = this.#partsOf(value);
      return this.#uncloneable.has(value) ? [] : parts;
    } catch {
      this.#uncloneable.add(value);
      return [];
    }
  }

  /** A Proxy looks like any object, so only a try shows what it is. All are tried at once, if that will do. */
  #keepWhatPasses(copy: (value: unknown) => unknown): void {
    const isInDoubt = (value: unknown) =>
      typeof value === 'bigint' || (isObject(value) && !this.holdsError(value));
    const inDoubt = [...new Set(this.#values().filter(isInDoubt))];
    if (!inDoubt.length || succeeds(() => copy(inDoubt))) return;
    const failing = new Set(inDoubt.filter((value) => !succeeds(() => copy([value]))));
    this.#keep((value) => !failing.has(value));
  }

  #values(): unknown[] {
    return [...this.kept.values()].flat().map(({ value }) => value);
  }

  #keep(isKept: (value: unknown) => boolean): boolean {
    let hasChanged = false;
    for (const [error, properties] of this.kept) {
      const kept = properties.filter(({ value }) => isKept(value));
      hasChanged ||= kept.length < properties.length;
      this.kept.set(error, kept);
    }
    return hasChanged;
  }

  /** Good enough to put them in order: each object's size with its parts, but for those that hold it. */
  #measure(): Map<object, number> {
    const sizes = new Map<object, number>();
    for (const value of this.#graph.partsFirst()) {
      const parts = isError(value) ? [value.message, value.stack] : this.#graph.partsOf(value);
      const own = isBinary(value) ? value.byteLength : 4;
      const total = parts.reduce((sum: number, part) => sum + sizeIn(sizes, part), own);
      sizes.set(value, Math.min(total, Number.MAX_SAFE_INTEGER));
    }
    return sizes;
  }
}

function isBinary(value: object): value is ArrayBuffer {
  return ArrayBuffer.isView(value) || kindOf(value) === 'ArrayBuffer';
}

function sizeIn(sizes: Map<object, number>, value: unknown): number {
  return typeof value === 'string' ? value.length + 2 : (sizes.get(value as object) ?? 4);
}
