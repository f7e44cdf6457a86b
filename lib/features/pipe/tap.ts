import type {
  EmitterState,
  EntryMaker,
  EntryOptions,
  Listener,
  Name,
  Run,
  Selection,
} from '../../../types/internal.js';
import { runAsync } from '../../core/dispatch/run-async.js';
import { isOurs } from '../../core/listeners/brand.js';
import { createEntry, toEntry } from '../../core/listeners/entry.js';
import { listenToEach, readSelection, withLead } from '../../subscriptions/selection.js';
import { spyOn } from '../../subscriptions/spy.js';
import { collect, toUnsubscribe } from '../../subscriptions/unsubscribe.js';
import { assertType } from '../../tools/errors.js';
import type { Group } from '../../tools/group.js';
import { observeAll } from '../all.js';
import { Forwarder, type TapKind } from './forwarder.js';

/** What `configure` gets. Its subscriptions belong to `group`, and it does nothing once that ends. */
export function createTap(source: EmitterState, derived: EmitterState, group: Group) {
  const forwarder = new Forwarder(source, derived);
  let callingRun: Run | undefined;
  const options: EntryOptions = {
    priority: Infinity,
    observe: true,
    onRun: (run) => void (callingRun = run),
  };

  /** The run that is calling a tap just now, if it was called by one. */
  function takeRun(): Run | undefined {
    const run = callingRun;
    callingRun = undefined;
    return run;
  }

  function keep(subscribe: () => () => void) {
    const undo = group.keep(subscribe);
    return toUnsubscribe(undo && (() => group.drop(undo)));
  }

  function keepEach(selection: Selection, entryFor: EntryMaker) {
    return keep(() => collect((taps) => listenToEach(taps, source, selection, entryFor)));
  }

  function callTap(kind: TapKind, name: Name, call: () => unknown) {
    const run = takeRun();
    return name === 'error' ? forwarder.hearError({ kind, run }, call) : call();
  }

  function forward(run: Run | undefined, name: Name, ...args: unknown[]) {
    if (group.ended) return undefined;
    if (run?.awaitedBy) return run.awaitedBy(() => forwarder.open(name, args));
    return void forwarder.emit(name, ...args);
  }

  function pass(name: Name, ...args: unknown[]) {
    const run = takeRun();
    return name === 'error' ? passError(run, ...args) : forward(run, name, ...args);
  }

  function passError(run: Run | undefined, ...args: unknown[]) {
    return forwarder.hearError({ kind: 'listener', run }, () => forward(run, 'error', ...args));
  }

  return {
    on(eventNames: unknown, listener: Listener) {
      assertType(listener, 'function', 'listener');
      const selection = readSelection(eventNames);
      return keepEach(selection, (name) => {
        const called = selection.patterns.length ? withLead(listener, name) : listener;
        const tap: Listener = function (...args) {
          return callTap('listener', name, () => Reflect.apply(called, this, args));
        };
        tap.listener = listener;
        return createEntry(source, name, tap, options);
      });
    },
    all(listener: Listener) {
      assertType(listener, 'function', 'listener');
      const tap: Listener = function (...args) {
        return callTap('hook', args[0] as Name, () => Reflect.apply(listener, this, args));
      };
      return keep(() => (isOurs(source) ? observeAll(source, tap, options) : spyOn(source, tap)));
    },
    pass(...eventNames: unknown[]) {
      // The derived emitter has handed its failures to the `onError` that it inherited.
      const passing = { ...options, guardedBy: derived._emitpipe!.onError };
      return keepEach(readSelection(eventNames.flat()), (name) =>
        toEntry((...args) => pass(name, ...args), passing),
      );
    },
    emit: (name: Name, ...args: unknown[]) => !group.ended && forwarder.emit(name, ...args),
    emitAsync: (name: Name, ...args: unknown[]) =>
      group.ended
        ? Promise.resolve({ args, stopped: false, handled: false, errors: [] })
        : runAsync(() => forwarder.open(name, args)),
  };
}
