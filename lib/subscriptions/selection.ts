// Lists of names and patterns, and listening to one.
import type { Unsubscribe } from '../../types/events.js';
import type {
  AnyEmitter,
  EntryMaker,
  EntryOptions,
  Listener,
  Name,
  PatternWorkings,
  Selection,
} from '../../types/internal.js';
import { onAbort } from '../core/listeners/abort.js';
import { isOurs } from '../core/listeners/brand.js';
import { createEntry, unwrap } from '../core/listeners/entry.js';
import { show } from '../platform/inspect.js';
import { invalidType } from '../tools/errors.js';
import type { Group } from '../tools/group.js';
import { keyOf, readNames, workingsOf } from './arguments.js';
import { listenAs, listenWith } from './listen.js';
import { removeWithAll } from './outside-table.js';
import { collect, collectEach } from './unsubscribe.js';

const NO_PATTERNS: PatternWorkings[] = [];

/** A name, a pattern or an array of them. */
export function readSelection(given: unknown, argument?: string): Selection {
  const items = Array.isArray(given) ? given : [given];
  if (!items.some(workingsOf)) return { names: readNames(items, argument), patterns: NO_PATTERNS };
  return {
    names: readNames(
      items.filter((item) => !workingsOf(item)),
      argument,
    ),
    patterns: items.flatMap((item) => workingsOf(item) ?? []),
  };
}

/** One name, where no list or pattern will do. */
export function readOneName(given: unknown): Selection {
  return { names: readNames([given]), patterns: NO_PATTERNS };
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

export function union(one: Selection, other: Selection): Selection {
  return {
    names: [...new Set([...one.names, ...other.names])],
    patterns: [...one.patterns, ...other.patterns],
  };
}

export function selects({ names, patterns }: Selection, name: Name): boolean {
  return (
    names.some((one) => keyOf(one) === keyOf(name)) || patterns.some((one) => one.matches(name))
  );
}

export function showSelection({ names, patterns }: Selection): string {
  return [
    ...names.map((name) => show(name)),
    ...patterns.map(({ text }) => `pattern(${show(text)})`),
  ].join(' or ');
}

/** Hears each selected event once. The subscriptions end with `group`. */
export function listenToEach(
  group: Group,
  source: AnyEmitter,
  selection: Selection,
  entryFor: EntryMaker,
): void {
  const [pattern] = selection.patterns;
  if (pattern) group.keep(() => pattern.listen(source, selection, entryFor));
  else for (const name of selection.names) group.keep(() => listenAs(source, name, entryFor(name)));
}

/** Subscribes a user's listener with its options. With a pattern, it is told each event's name. */
export function subscribeTo(
  source: AnyEmitter,
  selection: Selection,
  listener: Listener,
  options: EntryOptions,
  leadFor?: (name: Name) => unknown,
): Unsubscribe {
  if (!selection.patterns.length) {
    return collectEach(selection.names, (name) =>
      listenWith(source, name, leadFor ? withLead(listener, leadFor(name)) : listener, options),
    );
  }
  // An entry is needed for each emit, so the options are dealt with in one that they all share.
  const { predicate, signal } = options;
  const shared = createEntry(source, '', listener, {
    ...options,
    predicate: predicate && withoutLead(predicate as Listener),
  });
  const called = shared._entry!.transparent ? listener : shared;
  function entryFor(name: Name): Listener {
    const entry = withLead(called, leadFor ? leadFor(name) : name);
    // One that stands in the table has a state of its own.
    entry._entry = selection.names.includes(name) ? { ...shared._entry! } : shared._entry;
    return entry;
  }
  return collect((group, end) => {
    if (signal?.aborted) return;
    if (signal) group.keep(() => onAbort(signal, end));
    if (isOurs(source)) group.keep(() => removeWithAll(source, end));
    listenToEach(group, source, selection, entryFor);
  });
}

function withoutLead(predicate: Listener): Listener {
  return function (_, ...args) {
    return Reflect.apply(predicate, this, args);
  };
}

const { call } = Function.prototype;

/** The same listener, given one more arg ahead of the event's. */
export function withLead(listener: Listener, lead: unknown): Listener {
  const led: Listener = function (...args) {
    return call.call(listener, this, lead, ...args);
  };
  led.listener = unwrap(listener);
  return led;
}
