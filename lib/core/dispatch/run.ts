// One emit under way: its steps, and what their results and failures do to it.
import type {
  Arrival,
  Emit,
  EmitterState,
  ErrorHandler,
  Follower,
  Hook,
  Listener,
  Name,
  Origin,
  Settings,
  StepEnd,
} from '../../../types/internal.js';
import { throwUnheard } from '../../platform/events/host.js';
import { followerOf, isGuard } from '../listeners/entry.js';
import { traceResult } from './debug.js';
import { availableHandler, callHandler } from './failures.js';
import { summaryOf } from './outcome.js';
import { effectOf } from './results.js';
import { isMetaEvent } from './settings.js';

/**
 * The steps are the hooks' `before`s, the listeners, and then the hooks' `after`s in reverse.
 * The subclasses differ in what they await. A copy of 1.2 calls their constructors too.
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
  stoppedBy: Listener | undefined;
  /** Whether an `'error'` counts as heard. By default it does if it has listeners. */
  heard: boolean | undefined;
  followers: Follower[] | undefined;
  /** Counts through the hooks and on through the listeners. */
  position = -1;
  listener: Listener | undefined;
  /** Once the listeners are done, the `after`s that are left. The current one is last. */
  private afters: Listener[] | undefined;
  // Only a run that meets a link or a tap has these.
  declare origin: Origin | undefined;
  /** The received event that it emits, here or at the source of a `tap.pass`. */
  declare receiving: Arrival | undefined;
  declare onRejection: ErrorHandler | undefined;
  /** The run that a chain of taps has passed this event on from. */
  declare first: Run | undefined;
  /** How many listeners hear it, here and down the pipes. Taps that pass it on do not count. */
  declare hearers: number | undefined;
  /** What came out of derived emitters, and so has been past `onError`. */
  declare derivedFailures: unknown[] | undefined;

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

  get step(): Listener | undefined {
    return this.listener ?? (this.afters ? this.afters.at(-1) : this.hooks[this.position].before);
  }

  /** Takes the run to its end. `ended` tells of the next step, if that has been called already. */
  abstract finish(ended?: StepEnd): unknown;

  protected begin(): void {
    for (const { before } of this.hooks) addFollower(this, followerOf(before));
    for (const listener of this.listeners) addFollower(this, followerOf(listener));
    this.followers &&= this.followers.filter((follower) => follower.follow(this) !== false);
  }

  protected enter(state: Emit['state']): void {
    this.state = state;
    if (this.followers) for (const follower of this.followers) follower.follow(this);
  }

  /** Moves to the next step, and returns whether there is one. */
  protected next(): boolean {
    const index = this.position + 1 - this.hooks.length;
    if (this.afters) this.afters.pop();
    else if (this.stoppedBy || index >= this.listeners.length) this.endListeners();
    else {
      this.position++;
      if (index >= 0) this.listener = this.listeners[index];
      return true;
    }
    return !!this.afters?.length;
  }

  private endListeners(): void {
    this.listener = undefined;
    if (this.name === 'error' && !(this.heard ?? this.listeners.length)) {
      throwUnheard(this.emitter, this.args);
    }
    for (let index = 0; index < this.hooks.length; index++) {
      const { before, after } = this.hooks[index];
      // An `after` pairs with its `before`: it misses an event that was dropped ahead of that.
      if (!after || (before && index > this.position)) continue;
      this.afters ??= [];
      this.afters.push(after);
    }
  }

  /** Calls the current step, and returns its result. */
  protected call(): unknown {
    const { step, name, args } = this;
    if (step?._entry?.hear) return step._entry.hear(this);
    if (this.afters) return step!(name, summaryOf(this));
    return step && Reflect.apply(step, this.emitter, this.listener ? args : [name, ...args]);
  }

  protected showResult(result: unknown): void {
    const watchers = this.emitter._emitpipe?.resultWatchers;
    if (watchers) for (const watcher of watchers) watcher(this, result);
  }

  /** Lets what the current step returned, or resolved to, stop the run or replace its args. */
  protected applyResult(result: unknown): void {
    if (result === undefined || this.afters) return;
    const { listener } = this;
    const onlyObserves = listener
      ? listener._entry?.observe || isMetaEvent(this.name)
      : this.hooks[this.position].kind !== 'interceptor';
    if (onlyObserves) return;
    traceResult(this, result);
    if (listener && !this.pipeline && !isGuard(listener)) return;

    const effect = effectOf(result);
    if (effect) this.args = effect;
    else if (effect === false) this.stoppedBy = this.step;
  }

  /** Hands a step's failure to `onError`, or else throws it. */
  protected fail(error: unknown, step = this.step): void {
    if (isGuard(step)) this.stoppedBy = step;
    if (!this.onError || this.derivedFailures?.includes(error)) throw error;
    this.errors.push(error);
    callHandler(this.onError, this.emitter, this.name, error, step);
  }
}

export function addFollower(emit: Emit, follower: Follower | undefined): void {
  if (!follower) return;
  const run = emit as Run;
  run.followers ??= [];
  run.followers.push(follower);
}
