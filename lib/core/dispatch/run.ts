// One emit under way: its steps, and what their results and failures do to it.
import type { EmitResult } from '../../../types/features.js';
import type { EmitterState, Hook, Listener, Name, Settings } from '../../../types/internal.js';
import { Host, throwUnheard } from '../../platform/events/host.js';
import { storedListeners } from '../listeners/table.js';
import { traceResult } from './debug.js';
import { availableHandler, callHandler, watchRejection } from './failures.js';
import { effectOf } from './results.js';
import { isMetaEvent } from './settings.js';
import type * as internal from '../../../types/internal.js';

export const NO_HOOKS: readonly Hook[] = [];

/** The steps are the hooks' `before`s, the listeners, and then the hooks' `after`s in reverse. */
export class Run implements internal.Run {
  declare readonly emitter: EmitterState;
  declare readonly name: Name;
  declare readonly hooks: readonly Hook[];
  declare readonly listeners: Listener[];
  declare readonly pipeline: boolean;
  declare readonly onError: internal.ErrorHandler | undefined;
  readonly errors: unknown[] = [];
  declare args: unknown[];
  stopped = false;
  throwsUnheard = true;
  awaitedBy: internal.AsyncRunner | undefined = undefined;
  /** Counts through the hooks and on through the listeners. */
  position = -1;
  /** The listener that is the current step, if it is no hook. */
  listener: Listener | undefined = undefined;
  /** Once the listeners are done, the `after`s that are left. The current one is last. */
  private afters: Listener[] | undefined = undefined;
  private forwards: { by: Listener | undefined; next: internal.Run }[] | undefined = undefined;

  constructor(
    emitter: EmitterState,
    settings: Settings | undefined,
    name: Name,
    args: unknown[],
    hooks: readonly Hook[],
    listeners: Listener[],
  ) {
    this.emitter = emitter;
    this.name = name;
    this.args = args;
    this.hooks = hooks;
    this.listeners = listeners;
    this.pipeline = settings?.pipeline !== false;
    this.onError = availableHandler(settings?.onError);
  }

  /** Moves to the next step, and returns whether there is one. */
  next(): boolean {
    if (this.afters) return this.afters.pop() !== undefined && this.afters.length > 0;
    const index = this.position + 1 - this.hooks.length;
    if (this.stopped || index >= this.listeners.length) return this.endListeners();
    this.position++;
    if (index >= 0) this.listener = this.listeners[index];
    return true;
  }

  private endListeners(): boolean {
    this.listener = undefined;
    if (this.name === 'error' && this.throwsUnheard && !this.isHeard()) {
      throwUnheard(this.emitter, this.args);
    }
    if (!this.hooks.length) return false;
    // An `after` pairs with its `before`: it misses an event that was dropped ahead of that.
    this.afters = this.hooks.flatMap(({ before, after }, index) =>
      after && (!before || index <= this.position) ? [after] : [],
    );
    return this.afters.length > 0;
  }

  /** Calls the current step, and returns its result. */
  call(): unknown {
    const { listener } = this;
    if (!listener) return this.callHook();
    listener._entry?.options.onRun?.(this);
    return Reflect.apply(listener, this.emitter, this.args);
  }

  private callHook(): unknown {
    if (this.afters) return this.afters.at(-1)!(this.name, this.toResult());
    const { before, onRun } = this.hooks[this.position];
    onRun?.(this);
    return before && Reflect.apply(before, this.emitter, [this.name, ...this.args]);
  }

  /** Lets what the current step returned, or resolved to, stop the run or replace its args. */
  applyResult(result: unknown): void {
    if (result === undefined || this.afters) return;
    const { listener } = this;
    if (listener) {
      if (listener._entry?.observe || isMetaEvent(this.name)) return;
      const later = this.hooks.length + this.listeners.length - 1 - this.position;
      traceResult(this, listener, result, later);
      if (!this.pipeline) return;
    } else if (this.hooks[this.position].kind !== 'interceptor') return;

    const effect = effectOf(result);
    if (effect) this.args = effect;
    else if (effect === false) this.stopped = true;
  }

  /** As `applyResult`, for a result that nobody awaits. */
  applyUnawaited(result: unknown): void {
    if (result === undefined) return;
    watchRejection(this.onError, this.emitter, this.name, result, ...this.args);
    this.applyResult(result);
  }

  /** Hands a step's failure to `onError`, or else throws it. */
  fail(error: unknown, listener = this.listener): void {
    const { onError } = this;
    if (!onError || onError === listener?._entry?.options.guardedBy) throw error;
    this.errors.push(error);
    callHandler(onError, this.emitter, this.name, error);
  }

  forwardError(next: internal.Run): void {
    (this.forwards ??= []).push({ by: this.listener, next });
    next.throwsUnheard = false;
  }

  isHeard(): boolean {
    const { forwards = [] } = this;
    return (
      this.listeners.some((listener) => !forwards.some(({ by }) => by === listener)) ||
      forwards.some(({ next }) => next.isHeard())
    );
  }

  toResult(): EmitResult<unknown[]> {
    const { args, stopped, errors } = this;
    return { args, stopped, handled: this.listeners.length > 0, errors };
  }
}

/** Starts an emit. Its hooks and listeners are fixed here: later changes affect later emits only. */
export function openRun(
  emitter: EmitterState,
  name: Name,
  args: unknown[],
  listeners?: Listener[],
): Run {
  // The error monitors come before the listeners are even looked up.
  if (name === 'error' && emitter._events?.[Host.errorMonitor]) {
    emitter.emit(Host.errorMonitor, ...args);
  }
  const settings = emitter._emitpipe;
  const hooks = settings?.getHooks && !isMetaEvent(name) ? settings.getHooks() : NO_HOOKS;
  return new Run(emitter, settings, name, args, hooks, listeners ?? listenersFor(emitter, name));
}

function listenersFor(emitter: EmitterState, name: Name): Listener[] {
  const plain = storedListeners(emitter, name);
  return emitter._emitpipe?.getPatterns?.().merge(name, plain) ?? plain;
}
