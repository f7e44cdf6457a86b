// The subscriptions with patterns that one emitter has.
import type {
  EntryFinder,
  Listener,
  Matcher,
  Name,
  PatternSubscriptions,
  Selection,
} from '../../../types/internal.js';
import { isMetaEvent } from '../../core/dispatch/settings.js';
import { byPriority } from '../../core/listeners/entry.js';
import { undoAll } from '../../tools/group.js';
import { ANY } from '../../tools/names.js';
import { distinct, eventsOf } from '../selection.js';
import { Trie } from './trie.js';

interface Indexed {
  selection: Selection;
  entryFor: EntryFinder;
  serial: number;
}

/** For how many names the subscriptions are kept. A program's names may all differ. */
const KEPT_NAMES = 256;
/** After this many names that were not kept, the kept ones make room for newer ones. */
const RENEW_AFTER = 4096;

/** A pattern never matches `'error'`, a meta event or a symbol. */
export function isMatchable(name: Name): name is string | number {
  return typeof name !== 'symbol' && name !== 'error' && !isMetaEvent(name);
}

export class PatternIndex implements PatternSubscriptions {
  readonly #all = new Set<Indexed>();
  #serial = 0;
  readonly #byDelimiter = new Map<string, Trie<Indexed>>();
  /** The names that stand in a list beside a pattern. */
  readonly #byName = new Map<string, Set<Indexed>>();
  readonly #found = new Map<Name, Indexed[]>();
  #misses = 0;
  /** An emit asks twice. */
  #latest: { name: Name; found: Indexed[] } | undefined;

  get size(): number {
    return this.#all.size;
  }

  add(selection: Selection, entryFor: EntryFinder): () => void {
    const { names, patterns } = selection;
    this.#serial++;
    const subscription = { selection, entryFor, serial: this.#serial };
    const undos = [
      ...[...new Set(names.map(String))].map((name) => this.#addName(name, subscription)),
      ...distinct(patterns).map((pattern) => this.#addPattern(pattern, subscription)),
    ];
    this.#all.add(subscription);
    this.#forget();
    return () => {
      this.#all.delete(subscription);
      this.#forget();
      undoAll(undos);
    };
  }

  list(): [Listener, Name[]][] {
    return [...this.#all].map(({ selection, entryFor }) => [
      entryFor(ANY, [])!,
      eventsOf(selection),
    ]);
  }

  hears(name: Name): boolean {
    return this.#subscriptionsTo(name).length > 0;
  }

  merge(name: Name, plain: Listener[]): Listener[] {
    const found = this.#subscriptionsTo(name);
    for (const { entryFor } of found) {
      const entry = entryFor(name, plain);
      if (entry) plain.push(entry);
    }
    // The sort is stable, so on a tie the plain listeners stay ahead.
    return found.length && plain.length > 1 ? plain.sort(byPriority) : plain;
  }

  #subscriptionsTo(name: Name): Indexed[] {
    return this.#found.get(name) ?? this.#findAndKeep(name);
  }

  #findAndKeep(name: Name): Indexed[] {
    if (this.#latest?.name === name) return this.#latest.found;
    const found = typeof name === 'symbol' ? [] : this.#find(String(name));
    if (this.#found.size < KEPT_NAMES) this.#found.set(name, found);
    else {
      this.#latest = { name, found };
      this.#misses++;
      if (this.#misses % RENEW_AFTER === 0) this.#forget();
    }
    return found;
  }

  #forget(): void {
    this.#found.clear();
    this.#latest = undefined;
  }

  #find(name: string): Indexed[] {
    const found: Indexed[] = [];
    this.#byName.get(name)?.forEach((subscription) => found.push(subscription));
    if (isMatchable(name)) for (const trie of this.#byDelimiter.values()) trie.collect(name, found);
    return found.length > 1 ? [...new Set(found)].sort((a, b) => a.serial - b.serial) : found;
  }

  #addName(name: string, subscription: Indexed): () => void {
    const named = this.#byName.get(name) ?? new Set();
    this.#byName.set(name, named.add(subscription));
    return () => {
      named.delete(subscription);
      if (!named.size) this.#byName.delete(name);
    };
  }

  #addPattern({ text, delimiter }: Matcher, subscription: Indexed): () => void {
    const trie = this.#byDelimiter.get(delimiter) ?? new Trie(delimiter);
    this.#byDelimiter.set(delimiter, trie);
    const remove = trie.add(text, subscription);
    return () => {
      remove();
      if (trie.isEmpty) this.#byDelimiter.delete(delimiter);
    };
  }
}
