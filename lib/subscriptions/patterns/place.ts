// Puts a subscription with patterns on an emitter.
import type {
  AnyEmitter,
  EmitEntryMaker,
  EmitterState,
  EntryMaker,
  Listener,
  Name,
  Selection,
} from '../../../types/internal.js';
import { changeSettings, ownSetting } from '../../core/dispatch/settings.js';
import { isOurs } from '../../core/listeners/brand.js';
import { invalidType } from '../../tools/errors.js';
import { removeWithAll } from '../outside-table.js';
import { listenToEach, selects } from '../selection.js';
import { spyOn } from '../spy.js';
import { collect, toUnsubscribe } from '../unsubscribe.js';
import { isMatchable, PatternIndex } from './pattern-index.js';

export function listenToPatterns(
  source: AnyEmitter,
  selection: Selection,
  entryFor: EntryMaker,
): () => void {
  if (!Object(source).emit)
    throw invalidType('emitter', 'an EventEmitter, to take a pattern', source);
  const { names, patterns } = selection;
  // Another package's emitter may act on having a listener, as a stream does on 'data'.
  const indexed = isOurs(source) ? names.filter(isMatchable) : [];
  const plain = { names: names.filter((name) => !indexed.includes(name as string)), patterns: [] };
  return collect((group) => {
    listenToEach(group, source, plain, entryFor);
    const makeEntry: EmitEntryMaker = (name) => (selects(plain, name) ? undefined : entryFor(name));
    group.keep(() =>
      listenByIndex(
        source,
        { names: indexed, patterns },
        plain.names.length ? makeEntry : entryFor,
      ),
    );
  });
}

/** Subscribes outside the emitter's table: in our pipeline, or as a spy on another package's emitter. */
export function listenByIndex(
  source: AnyEmitter,
  selection: Selection,
  entryFor: EmitEntryMaker,
): () => void {
  return isOurs(source)
    ? joinPipeline(source, selection, entryFor)
    : observe(source, selection, entryFor);
}

function joinPipeline(
  emitter: EmitterState,
  selection: Selection,
  entryFor: EmitEntryMaker,
): () => void {
  const index = ownSetting(emitter, 'getPatterns')?.() ?? new PatternIndex();
  if (!index.size) changeSettings(emitter, { getPatterns: () => index });
  const remove = index.add(selection, entryFor);
  const end = toUnsubscribe(() => {
    forget();
    remove();
    if (!index.size) changeSettings(emitter, { getPatterns: undefined });
  });
  const forget = removeWithAll(emitter, end);
  return end;
}

/** The index of each emitter of another package, and the way to stop spying for it. */
const observed = new WeakMap<object, [index: PatternIndex, stop: () => void]>();

function observe(source: AnyEmitter, selection: Selection, entryFor: EmitEntryMaker): () => void {
  if (!observed.has(source)) {
    const created = new PatternIndex();
    const spy: Listener = (name, ...args) => {
      for (const entry of created.merge(name as Name, [])) Reflect.apply(entry, source, args);
    };
    observed.set(source, [created, spyOn(source as EmitterState, spy)]);
  }
  const [index, stop] = observed.get(source)!;
  const remove = index.add(selection, entryFor);
  return () => {
    remove();
    if (index.size) return;
    observed.delete(source);
    stop();
  };
}
