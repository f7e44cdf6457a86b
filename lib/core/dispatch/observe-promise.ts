// Watches a step's promise so that its rejection still goes where it would have gone.
import type { Emit, Listener } from '../../../types/internal.js';
import { peekAtSettlement } from '../../platform/settlement.js';
import { noop, promisesBehind, thenIfPromise } from '../../tools/values.js';
import { unwrap } from '../listeners/entry.js';
import { captures } from './failures.js';

/** The promises whose unhandled rejection one observer passes on. The others need not. */
const passedOn = new WeakSet<object>();

function isAsyncFunction(step: Listener | undefined): boolean {
  return step !== undefined && Symbol.toStringTag in unwrap(step);
}

/** Returns the way to lose interest, or `undefined` if the result is no promise. */
export function observePromise(
  emit: Emit,
  given: unknown,
  onFulfilled: (value?: unknown) => void,
  onRejected: () => void = noop,
): (() => void) | undefined {
  const result = promisesBehind.get(given as object) ?? given;
  const isHandled = emit.awaited || emit.onError || emit.onRejection || captures(emit.emitter);
  const watch = () =>
    thenIfPromise(result, onFulfilled, (error) => {
      onRejected();
      if (isHandled || passedOn.has(result as object)) return;
      passedOn.add(result as object);
      throw error;
    });
  // Nobody else has an async function's promise. Any other may have a handler that we cannot see.
  if (!isHandled && !isAsyncFunction(emit.step ?? emit.listener)) {
    const stop = peekAtSettlement(result, (isRejected) => {
      if (isRejected || !watch()) onRejected();
    });
    if (stop) return stop;
  }
  return watch() ? noop : undefined;
}
