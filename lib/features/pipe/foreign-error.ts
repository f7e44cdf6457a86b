// Another package's emitter cannot be told who heard its 'error', so each pipe decides by itself.
import type { AnyEmitter, Emit } from '../../../types/internal.js';
import { listenersOf } from '../../core/listeners/add-entry.js';
import { listen } from '../../subscriptions/listen.js';
import { readOneName } from '../../subscriptions/selection.js';
import { noop } from '../../tools/values.js';

/** Counts the source's own `'error'` listeners, as a tap starts `next` for that error. */
export function countErrorListeners(source: AnyEmitter, next: Emit, tapListens: boolean): number {
  const listeners = listenersOf(source, 'error');
  // The source would go on to throw an error that the derived emitter hears.
  if (!tapListens && !listeners.length && next.listeners.length)
    listen(source, readOneName('error'), { listener: noop, once: true });
  // eventemitter3 and a tracer may hide that the one listener is this tap.
  if (tapListens && listeners.length === 1) return 0;
  return listeners.filter(({ _entry }) => !(_entry?.options.subscriber && _entry.observe)).length;
}
