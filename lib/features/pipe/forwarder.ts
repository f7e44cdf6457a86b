// Emits on a derived emitter for its taps, in the manner of the source's emit.
import type { EmitterState, Listener, Name, Run } from '../../../types/internal.js';
import { runSync } from '../../core/dispatch/run-sync.js';
import { openRun } from '../../core/dispatch/run.js';
import { listenersOf } from '../../core/listeners/add-entry.js';
import { storedListeners } from '../../core/listeners/table.js';
import { noop } from '../../tools/values.js';

/** `tap.all` is a hook. The other taps stand among the source's listeners. */
export type TapKind = 'listener' | 'hook';

/** A tap that is hearing an `'error'` of its source. Another package's emitter has no run. */
interface ErrorTap {
  run: Run | undefined;
  kind: TapKind;
}

export class Forwarder {
  readonly #source: EmitterState;
  readonly #derived: EmitterState;
  #errorTap: ErrorTap | undefined;

  constructor(source: EmitterState, derived: EmitterState) {
    this.#source = source;
    this.#derived = derived;
  }

  /** Calls a tap for the source's `'error'`. An `'error'` that it emits meanwhile is forwarded. */
  hearError(tap: ErrorTap, call: () => unknown): unknown {
    const outer = this.#errorTap;
    this.#errorTap = tap;
    try {
      return call();
    } finally {
      this.#errorTap = outer;
    }
  }

  emit(name: Name, ...args: unknown[]): boolean {
    if (name !== 'error') return this.#derived.emit(name, ...args);
    return runSync(this.open(name, args)).toResult().handled;
  }

  /** Starts an emit. A forwarded `'error'` throws only if nobody hears it, here or on the source. */
  open(name: Name, args: unknown[]) {
    const next = openRun(this.#derived, name, args);
    const tap = name === 'error' ? this.#errorTap : undefined;
    if (tap?.run) tap.run.forwardError(next);
    else if (tap) this.#forwardWithoutRun(tap, next);
    return next;
  }

  #forwardWithoutRun({ kind }: ErrorTap, next: Run): void {
    const source = this.#source as EmitterState & { once(name: Name, listener: Listener): void };
    const listeners = listenersOf(source, 'error');
    const onlyThisTap = kind === 'listener' && listeners.length === 1;
    next.throwsUnheard = onlyThisTap || listeners.every((one) => one._entry?.options.onRun);
    // The source would go on to throw an error that the derived emitter hears.
    if (kind === 'hook' && !listeners.length && storedListeners(this.#derived, 'error').length)
      source.once('error', noop);
  }
}
