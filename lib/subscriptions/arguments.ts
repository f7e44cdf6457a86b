// Checks on what the free functions are given.
import type { AnyEmitter, EmitterState, Matcher, Name } from '../../types/internal.js';
import { isOurs } from '../core/listeners/brand.js';
import { warnOfUnknownOptions } from '../core/listeners/unknown-options.js';
import { onNode } from '../platform/on-node.js';
import { invalidType } from '../tools/errors.js';
import { isName } from '../tools/names.js';

export function assertOurs(emitter: unknown): asserts emitter is EmitterState {
  if (!isOurs(emitter)) throw invalidType('emitter', 'an emitpipe emitter', emitter);
}

export function assertEmitter(emitter: unknown, method = 'on'): asserts emitter is AnyEmitter {
  if (!Object(emitter)[method])
    throw invalidType('emitter', 'an instance of EventEmitter', emitter);
}

export function assertObject(value: unknown, name: string): void {
  if (typeof value !== 'object' || !value) throw invalidType(name, 'of type object', value);
}

/** The key of a pattern's matcher. Any copy of the package takes another's patterns. */
export const kPattern = Symbol.for('emitpipe.pattern.1');

export function matcherOf(value: unknown): Matcher | undefined {
  return (value as { [kPattern]?: Matcher } | undefined)?.[kPattern];
}

/** One event name or an array of them, as an array with no repeats. */
export function readNames(given: unknown, argument = 'eventName'): Name[] {
  // Each wait reads two lists of one name, and a Map for each would outweigh the wait.
  if (onNode && Array.isArray(given) && given.length === 1 && isName(given[0])) return [given[0]];
  const names = [given].flat() as Name[];
  for (const name of names) {
    if (isName(name)) continue;
    const hint =
      onNode && matcherOf(name) ? ', not a pattern. To wait for a pattern, use waitForAny' : '';
    throw invalidType(argument, `of type string or symbol${hint}`, name);
  }
  return distinctNames(names);
}

export function distinctNames(names: Name[]): Name[] {
  return [...new Map(names.map((name) => [keyOf(name), name])).values()];
}

/** A name as `_events` keys it, where `1` and `'1'` are one event. */
export function keyOf(name: Name): string | symbol {
  return typeof name === 'symbol' ? name : String(name);
}

export function hasName(names: Name[], name: Name): boolean {
  for (const one of names) {
    if (onNode && typeof one === typeof name ? one === name : keyOf(one) === keyOf(name))
      return true;
  }
  return false;
}

/** A function's last argument, its options, unless `map` or `forEach` has put an index or a key there. */
export function optionsAmong<Options>(
  [options = {}, collection]: unknown[],
  caller: string,
  known: (keyof Options & string)[],
): Options {
  if (typeof options === 'number' || Symbol.iterator in Object(collection)) return {} as Options;
  assertObject(options, 'options');
  warnOfUnknownOptions(caller, options as object, known);
  return options as Options;
}
