// One pass over what a message holds: its size, and what a plain structured clone would get wrong.
import type { Message } from '../../../types/bridge.js';
import { classTagOf } from '../../platform/kinds.js';
import type { Size } from '../load.js';

/** `bytes` is about what a structured clone takes. The count stops somewhere past the limit. */
export interface Survey extends Size {
  hasErrors: boolean;
  hasPartialViews: boolean;
}

/** Most events hold fewer, and a Set would cost more than all else that a link does for them. */
const FEW_OBJECTS = 16;
/** After this many holes, an array is read by its keys. */
const FEW_HOLES = 1000;
/** What these take of V8's heap, at most. An empty Map takes 200 bytes, and an error's stack more. */
const WEIGHTS = { value: 24, key: 48, object: 64, collection: 256, error: 2048 };

/** A test runner's sandbox has classes of its own, so kinds are told by their tag. */
export function kindOf(value: object): string {
  if (value instanceof Error) return 'Error';
  if (value.constructor === Object) return 'Object';
  const tag = classTagOf(value);
  return tag === 'DOMException' ? 'Error' : tag;
}

export function isError(value: unknown): value is Error {
  return typeof value === 'object' && !!value && kindOf(value) === 'Error';
}

/** A clone of such a view takes all of its buffer along. Shared memory is not copied. */
export function isPartialView(value: ArrayBufferView): boolean {
  return value.byteLength < value.buffer.byteLength && kindOf(value.buffer) === 'ArrayBuffer';
}

/** A character takes two bytes, unless all of its text is Latin-1. V8 knows that without a search. */
export function weightOfText(text: string): number {
  return text.length > 256 && !/[\u0100-\uffff]/.test(text) ? text.length : 2 * text.length;
}

class Surveyor implements Survey {
  bytes = 4;
  weight = 0;
  hasErrors = false;
  hasPartialViews = false;
  readonly #limit: number;
  /** Each object that has been met, once. */
  readonly #objects: object[];
  #known: Set<object> | undefined;

  constructor(args: unknown[], limit: number) {
    this.#objects = [args];
    this.#limit = limit;
  }

  count(value: unknown): void {
    this.weight += WEIGHTS.value;
    if (typeof value === 'string') this.#countText(value);
    else if (typeof value === 'bigint') this.#countText(value.toString(16));
    else this.bytes += 4;
    if (typeof value === 'object' && value) this.#meet(value);
  }

  /** Counts what the objects hold, and takes in those that it meets on the way. */
  countContents(stopsAtError: boolean): void {
    for (const value of this.#objects) {
      const kind = Array.isArray(value) ? 'Array' : kindOf(value);
      this.hasErrors ||= kind === 'Error';
      if (this.hasErrors && stopsAtError) return;
      if (kind === 'Array') this.#countItems(value as unknown[]);
      else if (kind === 'Object') this.#countProperties(value);
      else this.#countBuiltIn(value, kind);
    }
  }

  #countText(text: string): void {
    this.bytes += text.length + 2;
    this.weight += weightOfText(text);
  }

  #meet(value: object): void {
    if (this.#objects.length === FEW_OBJECTS) this.#known ??= new Set(this.#objects);
    if (this.#known ? this.#known.has(value) : this.#objects.includes(value)) return;
    this.#known?.add(value);
    this.#objects.push(value);
    this.weight += WEIGHTS.object;
  }

  #countProperty(key: string, value: unknown): void {
    this.bytes += key.length;
    this.weight += WEIGHTS.key + key.length;
    this.count(value);
  }

  #countProperties(holder: object): void {
    // V8 reads the values by their place only in this very form.
    for (const key in holder) {
      if (Object.prototype.hasOwnProperty.call(holder, key))
        this.#countProperty(key, holder[key as keyof object]);
    }
  }

  #countItems(items: unknown[]): void {
    let holes = 0;
    for (let index = 0; index < items.length && this.bytes <= this.#limit; index++) {
      if (items[index] !== undefined || index in items) this.count(items[index]);
      else holes++;
      if (holes > FEW_HOLES) return this.#countItemsPast(index, items);
    }
  }

  #countItemsPast(index: number, items: unknown[]): void {
    for (const key of Object.keys(items)) {
      if (Number(key) > index) this.#countProperty(key, Reflect.get(items, key));
    }
  }

  #countBuiltIn(value: object, kind: string): void {
    const count = (item: unknown) => this.count(item);
    this.weight += kind === 'Error' ? WEIGHTS.error : WEIGHTS.collection;
    if (kind === 'Set') (value as Set<unknown>).forEach(count);
    else if (kind === 'Map')
      (value as Map<unknown, unknown>).forEach((item, key) => [key, item].forEach(count));
    else if (kind === 'ArrayBuffer' || ArrayBuffer.isView(value)) {
      this.bytes += (value as ArrayBuffer).byteLength;
      this.hasPartialViews ||= ArrayBuffer.isView(value) && isPartialView(value);
    } else if (kind === 'Error') [(value as Error).message, (value as Error).cause].forEach(count);
    else this.#countProperties(value);
  }
}

/** With `stopsAtError` it only finds out whether there is one, and stays out of its cause. */
export function survey({ args, errors }: Message, limit: number, stopsAtError = false): Survey {
  const surveyor = new Surveyor(args, limit);
  if (errors) surveyor.count(errors);
  surveyor.countContents(stopsAtError);
  // Queues keep the result, which must not hold on to the surveyor's list of objects.
  const { bytes, weight, hasErrors, hasPartialViews } = surveyor;
  return { bytes, weight, hasErrors, hasPartialViews };
}
