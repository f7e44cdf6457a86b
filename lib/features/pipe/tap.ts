import type { EmitterState, EntryOptions, Listener, Name, Run } from '../../../types/internal.js';
import { runAsync } from '../../core/dispatch/run-async.js';
import { isOurs } from '../../core/listeners/brand.js';
import { toEntry } from '../../core/listeners/entry.js';
import { assertType } from '../../platform/errors.js';
import type { Group } from '../../platform/group.js';
import { readNames } from '../../subscriptions/arguments.js';
import { listenAs, listenWith } from '../../subscriptions/listen.js';
import { spyOn } from '../../subscriptions/spy.js';
import { collectEach, toUnsubscribe } from '../../subscriptions/unsubscribe.js';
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
    on(name: Name, listener: Listener) {
      assertType(listener, 'function', 'listener');
      const tap: Listener = function (...args) {
        return callTap('listener', name, () => Reflect.apply(listener, this, args));
      };
      tap.listener = listener;
      return keep(() => listenWith(source, name, tap, options));
    },
    all(listener: Listener) {
      assertType(listener, 'function', 'listener');
      const tap: Listener = function (...args) {
        return callTap('hook', args[0] as Name, () => Reflect.apply(listener, this, args));
      };
      return keep(() => (isOurs(source) ? observeAll(source, tap, options) : spyOn(source, tap)));
    },
    pass(...names: Name[]) {
      // The derived emitter has handed its failures to the `onError` that it inherited.
      const passing = { ...options, guardedBy: derived._emitpipe!.onError };
      return keep(() =>
        collectEach(readNames(names), (name) =>
          listenAs(
            source,
            name,
            toEntry((...args) => pass(name, ...args), passing),
          ),
        ),
      );
    },
    emit: (name: Name, ...args: unknown[]) => !group.ended && forwarder.emit(name, ...args),
    emitAsync: (name: Name, ...args: unknown[]) =>
      group.ended
        ? Promise.resolve({ args, stopped: false, handled: false, errors: [] })
        : runAsync(() => forwarder.open(name, args)),
  };
}
