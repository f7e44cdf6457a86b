// Puts a subscription with patterns on an emitter.
import type {
  AnyEmitter,
  EntryFinder,
  EntryMaker,
  Listener,
  Name,
  Selection,
} from '../../../types/internal.js';
import { changeSettings, ownSetting } from '../../core/dispatch/settings.js';
import { isOurs } from '../../core/listeners/brand.js';
import { invalidType } from '../../tools/errors.js';
import { distinct, selects } from '../selection.js';
import { onSettingsOf } from '../spy.js';
import { addToTable } from '../table.js';
import { collect } from '../unsubscribe.js';
import { countForLeak } from './leak.js';
import { isMatchable, PatternIndex } from './pattern-index.js';

/** How many names' entries a subscription keeps for the next emit. */
const KEPT_ENTRIES = 64;

export function placePatterns(source: AnyEmitter, selection: Selection, entryFor: EntryMaker) {
  if (!Object(source).emit)
    throw invalidType('emitter', 'an EventEmitter, to take a pattern', source);
  const { names, patterns } = selection;
  // Another package's emitter may act on having a listener, as a stream does on 'data'.
  const indexed: Name[] = isOurs(source) ? names.filter(isMatchable) : [];
  const plain = { names: names.filter((name) => !indexed.includes(name)), patterns: [] };
  return collect((group) => {
    for (const name of plain.names) group.keep(() => addToTable(source, name, entryFor(name)));
    for (const pattern of distinct(patterns)) group.keep(() => countForLeak(source, pattern));
    const unlessPlain = (name: Name) => (selects(plain, name) ? undefined : entryFor(name));
    group.keep(() => placeInIndex(source, { names: indexed, patterns }, unlessPlain));
  });
}

/** Subscribes to names and patterns alike outside the emitter's table. */
export function placeInIndex(source: AnyEmitter, selection: Selection, entryFor: EntryFinder) {
  const entries = new Map<Name, Listener | undefined>();
  function keptEntryFor(name: Name) {
    const kept = entries.get(name);
    if (kept) return kept;
    if (entries.size > KEPT_ENTRIES) entries.clear();
    const entry = entryFor(name);
    entries.set(name, entry);
    return entry;
  }
  return onSettingsOf(source, (holder) => {
    const index = ownSetting(holder, 'getPatterns')?.() ?? new PatternIndex();
    if (!index.size) changeSettings(holder, { getPatterns: () => index });
    const remove = index.add(selection, keptEntryFor);
    return () => {
      remove();
      if (!index.size) changeSettings(holder, { getPatterns: undefined });
    };
  });
}
