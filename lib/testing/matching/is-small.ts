import { classTagOf, enumerableKeysOf, isMapOrSet } from '../../platform/kinds.js';
import { bytesOf } from './inner-state.js';

const MAX_PARTS = 1000;
const MAX_NESTING = 20;

function sizeOf(value: object): number {
  if (isMapOrSet(value)) return value.size;
  return Array.isArray(value) ? value.length : (bytesOf(value)?.length ?? 0);
}

function shownPartsOf(value: object): unknown[] {
  if (isMapOrSet(value)) return [...value.entries()].flat();
  const parts = enumerableKeysOf(value).map((key) => Reflect.get(value, key));
  return classTagOf(value) === 'Error' ? [...parts, (value as Error).cause] : parts;
}

/** Whether a value can be walked to its end, by us or by a test runner: it is short, has no cycle, and does not throw. */
export function isSmall(value: unknown): boolean {
  let room = MAX_PARTS;
  function fits(part: unknown, nesting: number): boolean {
    room--;
    if (room < 0 || nesting > MAX_NESTING) return false;
    if (typeof part !== 'object' || !part) return true;
    return sizeOf(part) <= room && shownPartsOf(part).every((inner) => fits(inner, nesting + 1));
  }
  try {
    return fits(value, 0);
  } catch {
    return false;
  }
}
