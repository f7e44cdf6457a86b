// What each derived emitter gets its events from, for the message of a wait that gets none.
import type { Group } from '../../tools/group.js';

/** A closed pipe has `null`. */
const sources = new WeakMap<object, object | null>();

export function noteSource(derived: object, source: object, taps: Group): void {
  sources.set(derived, source);
  taps.keep(() => () => sources.set(derived, null));
}

/** Whether a pipe on the way to this emitter has been closed. */
export function isCutOff(emitter: object): boolean {
  let source: object | null | undefined = emitter;
  while (source) source = sources.get(source);
  return source === null;
}
