// The objects that a value holds, at any depth. Each is visited once, however many share it.
import { kindOf } from './survey.js';

export function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** What a copy of an object may take along. A clone takes an error's cause, and JSON its keys. */
export function partsOf(value: object): unknown[] {
  if (ArrayBuffer.isView(value)) return [];
  const kind = kindOf(value);
  if (kind === 'Set') return [...(value as Set<unknown>)];
  if (kind === 'Map') return [...(value as Map<unknown, unknown>)].flat();
  return keysOfParts(value).map((key) => Reflect.get(value, key));
}

export function keysOfParts(value: object): string[] {
  const keys = Object.keys(value);
  const hasCause = kindOf(value) === 'Error' && Object.hasOwn(value, 'cause');
  return hasCause && !keys.includes('cause') ? [...keys, 'cause'] : keys;
}

export class ObjectGraph {
  readonly #parts = new Map<object, unknown[]>();
  readonly #holders = new Map<object, object[]>();

  /** Visits what is new among `roots` and beneath them, nearest first. */
  explore(roots: unknown[], getParts: (value: object) => unknown[]): void {
    const found = roots.filter(isObject);
    for (const value of found) {
      if (this.#parts.has(value)) continue;
      const parts = getParts(value);
      this.#parts.set(value, parts);
      for (const part of parts.filter(isObject)) {
        if (!this.#holders.has(part)) this.#holders.set(part, []);
        this.#holders.get(part)!.push(value);
        found.push(part);
      }
    }
  }

  get objects(): object[] {
    return [...this.#parts.keys()];
  }

  partsOf(value: object): unknown[] {
    return this.#parts.get(value)!;
  }

  /** All objects, each behind its parts where no cycle prevents that. Args may nest too deeply to recurse. */
  partsFirst(): Set<object> {
    const ordered = new Set<object>();
    const entered = new Set<object>();
    const stack = this.objects.reverse();
    while (stack.length) {
      const value = stack.at(-1)!;
      if (entered.has(value)) ordered.add(stack.pop()!);
      else {
        entered.add(value);
        for (const part of this.partsOf(value))
          if (isObject(part) && !entered.has(part)) stack.push(part);
      }
    }
    return ordered;
  }

  /** These objects, and all that hold one of them at any depth. */
  withHolders(objects: Iterable<object>): Set<object> {
    const found = new Set(objects);
    for (const value of found) this.#holders.get(value)?.forEach((holder) => found.add(holder));
    return found;
  }
}
