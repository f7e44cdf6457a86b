import type { Matcher, Name } from '../../types/internal.js';
import type { OptionsOrIndex } from '../../types/options.js';
import type { Pattern, PatternOptions } from '../../types/patterns.js';
import { kPattern, optionsAmong } from '../subscriptions/arguments.js';
import { isMatchable } from '../subscriptions/patterns/pattern-index.js';
import { placePatterns } from '../subscriptions/patterns/place.js';
import { Trie } from '../subscriptions/patterns/trie.js';
import { assertType, codedError, invalidValue } from '../tools/errors.js';

function assertText(value: unknown, name: string): void {
  assertType(value, 'string', name);
  if (value === '') throw invalidValue(name, 'must not be empty');
}

/** `on`, `emit` and their kin would otherwise take a pattern for the name '[object Object]'. */
function refuseToBeAName(): never {
  const message = 'A pattern is no event name. Give it to subscribe, waitForAny or iterate';
  throw codedError(TypeError, 'ERR_INVALID_ARG_TYPE', message);
}

/**
 * Stands for many event names: `*` is one segment, and `**` is any number, or none.
 * @example
 * subscribe(shop, pattern('stock.*'), (name, sku) => console.log(name, sku));
 */
export function pattern<
  const Text extends string,
  const Delimiter extends string = '.',
  Call = never,
>(text: Text, options?: OptionsOrIndex<PatternOptions<Delimiter>, Call>): Pattern<Text, Delimiter>;
export function pattern(text: string, ...rest: unknown[]): unknown {
  assertText(text, 'text');
  const { delimiter = '.' } = optionsAmong<PatternOptions<string>>(rest, 'pattern', ['delimiter']);
  assertText(delimiter, 'options.delimiter');

  let alone: Trie<true> | undefined;
  function matches(name: Name): boolean {
    if (!alone) {
      alone = new Trie(delimiter);
      alone.add(text, true);
    }
    return isMatchable(name) && alone.collect(String(name), []).length > 0;
  }

  const matcher: Matcher = { text, delimiter, matches, listen: placePatterns };
  const hidden = {
    [kPattern]: { value: matcher },
    [Symbol.toPrimitive]: { value: refuseToBeAName },
  };
  return Object.freeze(Object.defineProperties({ text, delimiter }, hidden));
}
