// Lists of names and patterns.
import type { Matcher, Name, Selection } from '../../types/internal.js';
import { show } from '../platform/inspect.js';
import { onNode } from '../platform/on-node.js';
import { invalidType } from '../tools/errors.js';
import { distinctNames, hasName, matcherOf, readNames } from './arguments.js';

const NO_PATTERNS: Matcher[] = [];

/** A name, a pattern or an array of them. */
export function readSelection(given: unknown, argument?: string): Selection {
  const items = Array.isArray(given) ? given : [given];
  if (onNode && !items.some(matcherOf))
    return { names: readNames(items, argument), patterns: NO_PATTERNS };
  return {
    names: readNames(
      items.filter((item) => !matcherOf(item)),
      argument,
    ),
    patterns: items.flatMap((item) => matcherOf(item) ?? []),
  };
}

/** One name, where no list or pattern will do. */
export function readOneName(given: unknown): Selection {
  const names = onNode && typeof given === 'string' ? [given] : readNames([given]);
  return { names, patterns: NO_PATTERNS };
}

/** As `readSelection`, where an empty list could only be a mistake. */
export function readSomeEvents(given: unknown): Selection {
  const selection = readSelection(given);
  if (isEmpty(selection)) throw invalidType('eventNames', 'a non-empty array', given);
  return selection;
}

export function isEmpty({ names, patterns }: Selection): boolean {
  return !names.length && !patterns.length;
}

/** Equal for patterns that match the same names. */
export function keyOfPattern({ text, delimiter }: Matcher): string {
  return JSON.stringify([text, delimiter]);
}

export function distinct(patterns: Matcher[]): Matcher[] {
  return [...new Map(patterns.map((one) => [keyOfPattern(one), one])).values()];
}

export function union(one: Selection, other: Selection): Selection {
  return {
    names: distinctNames([...one.names, ...other.names]),
    patterns: [...one.patterns, ...other.patterns],
  };
}

export function selects({ names, patterns }: Selection, name: Name): boolean {
  return hasName(names, name) || patterns.some((one) => one.matches(name));
}

/** A fresh array of the names and the patterns' texts. */
export function eventsOf({ names, patterns }: Selection): Name[] {
  return names.concat(patterns.map(({ text }) => text));
}

export function showSelection({ names, patterns }: Selection): string {
  return [
    ...names.map((name) => show(name)),
    ...patterns.map(({ text }) => `pattern(${show(text)})`),
  ].join(' or ');
}
