// An 'error' that taps forward throws only if nobody hears it, on the source or down any pipe.
import type { AnyEmitter, Emit, EmitterState } from '../../../types/internal.js';
import { listenersOf } from '../../core/listeners/add-entry.js';
import { everyEvent } from '../../subscriptions/hooks.js';
import { listen } from '../../subscriptions/listen.js';
import { readOneName } from '../../subscriptions/selection.js';
import { noop } from '../../tools/values.js';

/** A tap that is hearing an `'error'` of its source. */
export interface ErrorTap {
  /** Unknown on another package's emitter. */
  emit: Emit | undefined;
  /** Whether it stands among the source's listeners, and has been taken for one who hears. */
  isListener: boolean;
}

/** Those who hear one error. The emit that began it all throws if there are none. */
interface Audience {
  first: Emit;
  size: number;
}

const audiences = new WeakMap<Emit, Audience>();

/** Calls `emitError`, and counts the listeners of its emit in the audience of the tap's. */
export function forwardError<Result>(
  source: AnyEmitter,
  derived: EmitterState,
  tap: ErrorTap,
  emitError: () => Result,
): Result {
  const stop = listen(derived, everyEvent('recorder'), {
    hear: noop,
    follow(next) {
      if (next.name !== 'error' || audiences.has(next)) return;
      stop();
      const audience = tap.emit ? audienceOf(tap.emit, tap) : foreignAudience(source, next, tap);
      audiences.set(next, audience);
      audience.size += next.listeners.length;
      next.heard = true;
      audience.first.heard = audience.size > 0;
    },
  });
  try {
    return emitError();
  } finally {
    stop();
  }
}

function audienceOf(emit: Emit, tap: ErrorTap): Audience {
  const audience = audiences.get(emit) ?? { first: emit, size: emit.listeners.length };
  audiences.set(emit, audience);
  if (tap.isListener) audience.size--;
  tap.isListener = false;
  return audience;
}

/** Another package's emitter cannot be told afterwards, so each pipe decides by itself. */
function foreignAudience(source: AnyEmitter, next: Emit, { isListener }: ErrorTap): Audience {
  const listeners = listenersOf(source, 'error');
  // The source would go on to throw an error that the derived emitter hears.
  if (!isListener && !listeners.length && next.listeners.length)
    listen(source, readOneName('error'), { listener: noop, once: true });
  const hearers = listeners.filter(({ _entry }) => !(_entry?.options.subscriber && _entry.observe));
  // eventemitter3 and a tracer may hide that the one listener is this tap.
  return { first: next, size: isListener && listeners.length === 1 ? 0 : hearers.length };
}
