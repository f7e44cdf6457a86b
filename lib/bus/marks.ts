// Which methods `@onEvent` has marked.
import type { DetailOptions } from '../../types/bus.js';
import type { Listener, Name, Selection } from '../../types/internal.js';
import type { OnceOption } from '../../types/options.js';

export interface Mark {
  /** Equal for a method and its overrides. */
  method: unknown;
  /** Looks the method up on a subscriber, where an override takes its place. */
  read(subscriber: object): Listener;
  /** Equal for marks of the same events. */
  name: Name;
  events: Selection;
  options: DetailOptions & OnceOption;
}

// Marks are kept by prototype under `experimentalDecorators`, and by instance with standard
// decorators. A property is found through a Proxy too; the map serves a holder that is frozen.
const kMarks = Symbol.for('emitpipe.marks');
const marksOfFrozen = new WeakMap<object, Mark[]>();

function ownMarks(holder: object): Mark[] {
  return marksOfFrozen.get(holder) ?? Object.getOwnPropertyDescriptor(holder, kMarks)?.value ?? [];
}

export function addMarks(holder: object, added: Mark[]): void {
  const value = [...ownMarks(holder), ...added];
  if (!Reflect.defineProperty(holder, kMarks, { value, configurable: true }))
    marksOfFrozen.set(holder, value);
}

/** A subscriber's marks, base class first. Of two for one method and event, the later holds. */
export function marksOf(holder: object | null): Mark[] {
  if (!holder) return [];
  const marks = [...marksOf(Object.getPrototypeOf(holder)), ...ownMarks(holder)];
  const latest = ({ method, name }: Mark) =>
    marks.findLast((mark) => mark.method === method && mark.name === name);
  return marks.filter((mark) => mark === latest(mark));
}
