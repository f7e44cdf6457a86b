import type { Unsubscribe } from '../../../types/events.js';
import type {
  Emit,
  EmitterState,
  Listener,
  Name,
  Selection,
  Subscriber,
} from '../../../types/internal.js';
import { AsyncRun } from '../../core/dispatch/async-run.js';
import { openRun, type RunClass } from '../../core/dispatch/run.js';
import { isOurs } from '../../core/listeners/brand.js';
import { observed } from '../../core/listeners/entry.js';
import { everyEvent } from '../../subscriptions/hooks.js';
import { listen } from '../../subscriptions/listen.js';
import { readSelection } from '../../subscriptions/selection.js';
import { toUnsubscribe } from '../../subscriptions/unsubscribe.js';
import { assertType } from '../../tools/errors.js';
import type { Group } from '../../tools/group.js';
import { noop, promiseTry } from '../../tools/values.js';
import { type ErrorTap, forwardError } from './forward-error.js';

type Hear = NonNullable<Subscriber['hear']>;

/** What `configure` gets. Its subscriptions belong to `group`, and it does nothing once that ends. */
export function createTap(source: EmitterState, derived: EmitterState, group: Group) {
  const { onError } = derived._emitpipe!;
  let errorTap: ErrorTap | undefined;

  function addTap(events: Selection, hear: Hear, more?: Subscriber): Unsubscribe {
    const subscriber: Subscriber = {
      ...more,
      priority: Infinity,
      observe: true,
      hear(name, args, emit) {
        if (name !== 'error') return hear(name, args, emit);
        const outer = errorTap;
        errorTap = { emit: isOurs(source) ? emit : undefined, isListener: !events.place };
        try {
          return hear(name, args, emit);
        } finally {
          errorTap = outer;
        }
      },
    };
    const undo = group.keep(() => listen(source, events, subscriber));
    return toUnsubscribe(undo && (() => group.drop(undo)));
  }

  function addListener(events: Selection, listener: Listener, isToldName: boolean): Unsubscribe {
    assertType(listener, 'function', 'listener');
    const hear: Hear = (name, args) =>
      observed(source, Reflect.apply(listener, source, isToldName ? [name, ...args] : args));
    return addTap(events, hear, { listener });
  }

  /** Emits on the derived emitter: through its `emit`, or else in a run of that class. */
  function forward(name: Name, args: unknown[], Class?: RunClass): unknown {
    const emit = () =>
      Class ? openRun(Class, derived, name, args).finish() : derived.emit(name, ...args);
    return name === 'error' && errorTap ? forwardError(source, derived, errorTap, emit) : emit();
  }

  function pass(name: Name, args: unknown[], emit: Emit | undefined): unknown {
    if (group.ended) return undefined;
    if (emit?.awaited) {
      const passing = promiseTry(() => forward(name, args, emit.constructor as RunClass));
      return onError ? passing.catch((error) => rethrow(emit, error)) : passing;
    }
    if (!onError) return void forward(name, args);
    try {
      return void forward(name, args);
    } catch (error) {
      return rethrow(emit, error);
    }
  }

  /** What comes out of the derived emitter has been past the `onError` that it inherited. */
  function rethrow(emit: Emit | undefined, error: unknown): never {
    const handler = emit?.onError;
    if (handler && source._emitpipe!.onError === onError) {
      emit.onError = function (failure, name) {
        if (failure === error) throw error;
        handler.call(this, failure, name);
      };
    }
    throw error;
  }

  return {
    on(eventNames: unknown, listener: Listener) {
      const events = readSelection(eventNames);
      return addListener(events, listener, events.patterns.length > 0);
    },
    all: (listener: Listener) => addListener(everyEvent('observer'), listener, true),
    // A follower is always given the emit, which `rethrow` needs.
    pass: (...eventNames: unknown[]) =>
      addTap(readSelection(eventNames.flat()), pass, { follow: onError && noop }),
    emit: (name: Name, ...args: unknown[]) => !group.ended && forward(name, args),
    emitAsync: (name: Name, ...args: unknown[]) =>
      promiseTry(() =>
        group.ended
          ? { args, stopped: false, handled: false, errors: [] }
          : forward(name, args, AsyncRun),
      ),
  };
}
