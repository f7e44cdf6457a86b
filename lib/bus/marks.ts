// Which methods `@onEvent` has marked.
import type { Listener, Name } from '../../types/internal.js';
import type { ListenerOptions } from '../../types/options.js';

/** In `@onEvent`, every event: the method gets `(eventName, ...args)`, and only observes. */
export const ANY: unique symbol = Symbol('emitpipe.ANY');

export interface Mark {
  /** Equal for a method and its overrides. */
  method: unknown;
  /** Looks the method up on a subscriber, where an override takes its place. */
  read(subscriber: object): Listener;
  name: Name;
  options: ListenerOptions;
}

/** By prototype under `experimentalDecorators`, and by instance with standard decorators. */
const marksByHolder = new WeakMap<object, Mark[]>();

export function addMarks(holder: object, marks: Mark[]): void {
  marksByHolder.set(holder, [...(marksByHolder.get(holder) ?? []), ...marks]);
}

/** A subscriber's marks, base class first. Of two for one method and event, the later holds. */
export function marksOf(holder: object | null): Mark[] {
  if (!holder) return [];
  const marks = [...marksOf(Object.getPrototypeOf(holder)), ...(marksByHolder.get(holder) ?? [])];
  const latest = ({ method, name }: Mark) =>
    marks.findLast((mark) => mark.method === method && mark.name === name);
  return marks.filter((mark) => mark === latest(mark));
}
