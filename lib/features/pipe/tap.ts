import type { Unsubscribe } from '../../../types/events.js';
import type {
  Emit,
  EmitterState,
  Listener,
  Name,
  Selection,
  Subscriber,
} from '../../../types/internal.js';
import { type Cause, forward, passOn, starterFor } from '../../core/dispatch/cause.js';
import { runAsync } from '../../core/dispatch/start.js';
import { isOurs } from '../../core/listeners/brand.js';
import { observed } from '../../core/listeners/entry.js';
import { everyEvent } from '../../subscriptions/hooks.js';
import { listen } from '../../subscriptions/listen.js';
import { readSelection } from '../../subscriptions/selection.js';
import { toUnsubscribe } from '../../subscriptions/unsubscribe.js';
import { assertType } from '../../tools/errors.js';
import type { Group } from '../../tools/group.js';
import { promiseTry } from '../../tools/values.js';
import { countErrorListeners } from './foreign-error.js';

type TapAction = (name: Name, args: unknown[], cause?: Cause) => unknown;

/** What `configure` gets. Its subscriptions belong to `group`, and it does nothing once that ends. */
export function createTap(source: EmitterState, derived: EmitterState, group: Group) {
  /** The taps that are being called. To emit the event that one of them hears is to pass it on. */
  const causes = new Map<Name, Cause>();

  function causeOf(name: Name, emit: Emit | undefined, isHearer: boolean): Cause {
    if (name !== 'error' || (emit && isOurs(source))) return { emit, isHearer };
    return { emit, isHearer, countOnSource: (next) => countErrorListeners(source, next, isHearer) };
  }

  function addTap(events: Selection, act: TapAction, more?: Subscriber): Unsubscribe {
    function hear(name: Name, args: unknown[], emit: Emit | undefined): unknown {
      // A fast path has no outcome to report to.
      if (!emit && name !== 'error') return act(name, args);
      const outer = causes.get(name);
      const cause = causeOf(name, emit, !events.place);
      causes.set(name, cause);
      try {
        return act(name, args, cause);
      } finally {
        if (outer) causes.set(name, outer);
        else causes.delete(name);
      }
    }
    const subscriber: Subscriber = {
      ...more,
      kind: 'tap',
      priority: Infinity,
      observe: true,
      hear,
    };
    const undo = group.keep(() => listen(source, events, subscriber));
    return toUnsubscribe(undo && (() => group.drop(undo)));
  }

  function addListener(events: Selection, listener: Listener, isToldName: boolean): Unsubscribe {
    assertType(listener, 'function', 'listener');
    const act: TapAction = (name, args) =>
      observed(source, Reflect.apply(listener, source, isToldName ? [name, ...args] : args));
    return addTap(events, act, { listener });
  }

  const pass: TapAction = (name, args, cause) =>
    group.ended ? undefined : passOn(derived, name, args, cause);
  // Under `onError` a failure has to be reported, and an emit that has a follower takes a run.
  const follow = derived._emitpipe!.onError && (() => false as const);

  return {
    on(eventNames: unknown, listener: Listener) {
      const events = readSelection(eventNames);
      return addListener(events, listener, events.patterns.length > 0);
    },
    all: (listener: Listener) => addListener(everyEvent('observer'), listener, true),
    pass: (...eventNames: unknown[]) => addTap(readSelection(eventNames.flat()), pass, { follow }),
    emit: (name: Name, ...args: unknown[]) =>
      !group.ended && forward(derived, name, args, starterFor(causes.get(name), name)),
    emitAsync: (name: Name, ...args: unknown[]) =>
      promiseTry(() =>
        group.ended
          ? { args, stopped: false, handled: false, errors: [] }
          : runAsync(derived, name, args, { starter: starterFor(causes.get(name), name) }),
      ),
  };
}
