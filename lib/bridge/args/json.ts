// What `JSON.stringify` would make of a value. A link cannot tell whether its transport will call it.
import { isObject } from './object-graph.js';
import { isError } from './survey.js';

/** The `toJSON` of a date or a Buffer leaves nothing out. */
export function hasOwnJson(value: unknown): value is { toJSON(key: string): unknown } {
  if (value instanceof Date || ArrayBuffer.isView(value)) return false;
  return typeof Object(value).toJSON === 'function';
}

/** What stands for a value under JSON. If its `toJSON` fails, nothing does. */
export function jsonViewOf(value: unknown, key = ''): unknown {
  try {
    return hasOwnJson(value) ? value.toJSON(key) : value;
  } catch {
    return undefined;
  }
}

/**
 * Makes a test for whether JSON takes a value, which remembers each object that it has seen. An
 * error's own keys count only with `entersErrors`, since it may have been checked by itself.
 */
export function jsonTest({ entersErrors }: { entersErrors: boolean }): (value: unknown) => boolean {
  const verdicts = new Map<object, boolean>();

  function takes(value: unknown): boolean {
    if (!isObject(value)) return typeof jsonViewOf(value) !== 'bigint';
    if (ArrayBuffer.isView(value) || (isError(value) && !entersErrors)) return true;
    if (verdicts.has(value)) return verdicts.get(value)!;
    // To meet it again on the way down is to find a cycle.
    verdicts.set(value, false);
    const view = hasOwnJson(value) ? value.toJSON('') : value;
    verdicts.set(value, isObject(view) ? Object.values(view).every(takes) : takes(view));
    return verdicts.get(value)!;
  }

  return (value) => {
    try {
      return takes(value);
    } catch {
      return false;
    }
  };
}
