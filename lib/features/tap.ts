import type { Emitter, Listener, Name } from '../../types/internal.js';
import type { EventEmitterOptions } from '../../types/options.js';
import { labelOf } from '../core/settings.js';
import { assertType, invalidType } from '../platform/errors.js';
import { kDispose } from '../platform/listen.js';
import { observeAll } from './all.js';
import { assertEmitter, isOurs, readNames } from './arguments.js';
import { spyOn } from './spy.js';
import { listenWith } from './subscribe.js';
import { collect, collectEach, toUnsubscribe } from './unsubscribe.js';

/** Makes an emitter that `configure` feeds from `source`. */
export function derive(
  source: Emitter,
  configure: unknown,
  Derived: new (options: EventEmitterOptions) => object,
) {
  assertEmitter(source);
  if (typeof configure !== 'function') {
    const hint = "a function. This is not a stream's pipe(): emitpipe/core has emitters without it";
    throw invalidType('configure', hint, configure);
  }
  const { onError, pipeline } = source._emitpipe ?? {};
  const derived = new Derived({ name: `tapped(${labelOf(source)})`, onError, pipeline }) as Emitter;

  const hear = (name: Name, listener: Listener) =>
    listenWith(source, name, listener, { priority: Infinity, observe: true });

  const close = collect((group) => {
    const emit = (name: Name, ...args: unknown[]) => !group.ended && derived.emit(name, ...args);
    const tapInto = (subscribe: () => () => void) => {
      const undo = group.keep(subscribe);
      return toUnsubscribe(undo && (() => group.drop(undo)));
    };
    configure({
      emit,
      on(name: Name, listener: Listener) {
        assertType(listener, 'function', 'listener');
        return tapInto(() => hear(name, listener));
      },
      all(listener: Listener) {
        assertType(listener, 'function', 'listener');
        return tapInto(() => (isOurs(source) ? observeAll : spyOn)(source, listener));
      },
      pass: (...names: Name[]) =>
        tapInto(() =>
          collectEach(readNames(names), (name) => hear(name, (...args) => emit(name, ...args))),
        ),
    });
  });
  return Object.assign(derived, { close, [kDispose]: close });
}
