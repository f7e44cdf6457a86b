// One emit under way: its steps, and what their results and failures do to it.
import type { EmitResult } from '../../../types/features.js';
import type {
  Emit,
  EmitterState,
  ErrorHandler,
  Follower,
  Hook,
  Listener,
  Name,
  Settings,
} from '../../../types/internal.js';
import { Host, throwUnheard } from '../../platform/events/host.js';
import { followerOf, isGuard } from '../listeners/entry.js';
import { storedListeners } from '../listeners/table.js';
import { traceResult } from './debug.js';
import { availableHandler, callHandler } from './failures.js';
import { effectOf } from './results.js';
import { isMetaEvent } from './settings.js';

export const NO_HOOKS: readonly Hook[] = [];

/**
 * The steps are the hooks' `before`s, the listeners, and then the hooks' `after`s in reverse.
 * The subclasses differ in what they await.
 */
export abstract class Run implements Emit {
  declare readonly emitter: EmitterState;
  declare readonly name: Name;
  declare readonly hooks: readonly Hook[];
  declare readonly pipeline: boolean;
  declare listeners: Listener[];
  declare onError: ErrorHandler | undefined;
  declare args: unknown[];
  readonly errors: unknown[] = [];
  state: Emit['state'] = 'begun';
  stoppedBy: Listener | undefined = undefined;
  onRejection: ErrorHandler | undefined = undefined;
  origin: object | undefined = undefined;
  heard: boolean | undefined = undefined;
  followers: Follower[] | undefined = undefined;
  /** Counts through the hooks and on through the listeners. */
  position = -1;
  /** The listener that is the current step, if it is no hook. */
  listener: Listener | undefined = undefined;
  /** Once the listeners are done, the `after`s that are left. The current one is last. */
  private afters: Listener[] | undefined = undefined;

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
    this.onError = availableHandler(emitter, settings?.onError);
  }

  abstract get awaited(): boolean;

  /** Takes the run from its beginning to its end. */
  abstract finish(): unknown;

  protected begin(): void {
    for (const { before } of this.hooks) this.enlist(before);
    for (const listener of this.listeners) this.enlist(listener);
    this.enter('begun');
  }

  private enlist(step: Listener | undefined): void {
    const follower = followerOf(step);
    if (follower) (this.followers ??= []).push(follower);
  }

  protected enter(state: Emit['state']): void {
    this.state = state;
    if (this.followers) for (const follower of this.followers) follower.follow(this);
  }

  /** Moves to the next step, and returns whether there is one. */
  next(): boolean {
    if (this.afters) return this.afters.pop() !== undefined && this.afters.length > 0;
    const index = this.position + 1 - this.hooks.length;
    if (this.stoppedBy || index >= this.listeners.length) return this.endListeners();
    this.position++;
    if (index >= 0) this.listener = this.listeners[index];
    return true;
  }

  private endListeners(): boolean {
    this.listener = undefined;
    if (this.name === 'error' && !(this.heard ?? this.listeners.length)) {
      throwUnheard(this.emitter, this.args);
    }
    for (let index = 0; index < this.hooks.length; index++) {
      const { before, after } = this.hooks[index];
      // An `after` pairs with its `before`: it misses an event that was dropped ahead of that.
      if (after && (!before || index <= this.position)) (this.afters ??= []).push(after);
    }
    return this.afters !== undefined;
  }

  /** Calls the current step, and returns its result. */
  protected call(): unknown {
    if (this.afters) return this.afters.at(-1)!(this.name, this.toResult());
    const { listener, args } = this;
    const step = listener ?? this.hooks[this.position].before;
    if (step?._entry?.hear) return step._entry.hear(this);
    return step && Reflect.apply(step, this.emitter, listener ? args : [this.name, ...args]);
  }

  protected showResult(result: unknown): void {
    const watchers = this.emitter._emitpipe?.resultWatchers;
    if (watchers) for (const watcher of watchers) watcher(this, result);
  }

  /** Lets what the current step returned, or resolved to, stop the run or replace its args. */
  protected applyResult(result: unknown): void {
    if (result === undefined || this.afters) return;
    const { listener } = this;
    if (listener) {
      if (listener._entry?.observe || isMetaEvent(this.name)) return;
      traceResult(this, result);
      if (!this.pipeline && !isGuard(listener)) return;
    } else if (this.hooks[this.position].kind !== 'interceptor') return;

    const effect = effectOf(result);
    if (effect) this.args = effect;
    else if (effect === false) this.stoppedBy = listener ?? this.hooks[this.position].before;
  }

  /** Hands a step's failure to `onError`, or else throws it. */
  protected fail(error: unknown): void {
    if (isGuard(this.listener)) this.stoppedBy = this.listener;
    if (!this.onError) throw error;
    this.errors.push(error);
    callHandler(this.onError, this.emitter, this.name, error);
  }

  toResult(): EmitResult<unknown[]> {
    const { args, errors } = this;
    return { args, stopped: !!this.stoppedBy, handled: this.listeners.length > 0, errors };
  }
}

export type RunClass<Kind = Run> = new (...args: ConstructorParameters<typeof Run>) => Kind;

/** Starts an emit. Its hooks and listeners are fixed here: later changes affect later emits only. */
export function openRun<Kind>(
  Class: RunClass<Kind>,
  emitter: EmitterState,
  name: Name,
  args: unknown[],
  listeners?: Listener[],
): Kind {
  // The error monitors come before the listeners are even looked up.
  if (name === 'error' && emitter._events?.[Host.errorMonitor]) {
    emitter.emit(Host.errorMonitor, ...args);
  }
  const settings = emitter._emitpipe;
  const hooks = settings?.getHooks && !isMetaEvent(name) ? settings.getHooks() : NO_HOOKS;
  return new Class(emitter, settings, name, args, hooks, listeners ?? listenersFor(emitter, name));
}

function listenersFor(emitter: EmitterState, name: Name): Listener[] {
  const plain = storedListeners(emitter, name);
  return emitter._emitpipe?.getPatterns?.().merge(name, plain) ?? plain;
}
