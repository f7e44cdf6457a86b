// Puts an entry among the listeners of one name.
import type { AnyEmitter, EmitterState, Listener, Name } from '../../types/internal.js';
import type { Signal } from '../../types/options.js';
import { addEntry, addThrough } from '../core/listeners/add-entry.js';
import { isOurMethod, isOurs } from '../core/listeners/brand.js';
import { removeEntry } from '../core/listeners/entry.js';
import { liftTargetLimit, readyForRemoval } from '../platform/events/host.js';
import { onNode } from '../platform/on-node.js';
import { asEmitter } from '../tools/as-emitter.js';

export function addToTable(
  source: AnyEmitter,
  name: Name,
  entry: Listener,
  signal?: Signal,
): () => void {
  const emitter = asEmitter(source);
  const isUncounted = entry._entry!.options.uncounted && !isOurMethod(source.on);
  const restoreLimit = isUncounted ? liftLimit(source as EmitterState) : undefined;
  try {
    addEntry(emitter, name, entry, signal, () => {
      const stored = addThrough(emitter, name, entry, 'last');
      if (entry._entry!.hear && stored !== entry && stored._entry) hearThrough(stored, entry);
    });
  } finally {
    restoreLimit?.();
  }
  if (!onNode) return () => removeEntry(emitter, name, entry);
  // Bound, so that it keeps nothing else of this call.
  return removeFromTable.bind(undefined, emitter, name, entry);
}

function removeFromTable(emitter: AnyEmitter, name: Name, entry: Listener): void {
  if (!isOurs(emitter)) readyForRemoval(emitter as EmitterState, name, entry);
  removeEntry(emitter, name, entry);
}

/** A tracer's wrapper has to run, and hands on nothing but the args. */
function hearThrough(wrapper: Listener, { _entry: inner }: Listener): void {
  wrapper._entry!.hear = (emit) => {
    inner!.wrappedEmit = emit;
    try {
      return Reflect.apply(wrapper, emit.emitter, emit.args);
    } finally {
      inner!.wrappedEmit = undefined;
    }
  };
}

/** Switches off the leak warning. Returns the way to put the limit back. */
function liftLimit(source: EmitterState): (() => void) | undefined {
  if (!('_maxListeners' in source)) return liftTargetLimit(source);
  const limit = source._maxListeners;
  source._maxListeners = 0;
  return () => {
    source._maxListeners = limit;
  };
}
