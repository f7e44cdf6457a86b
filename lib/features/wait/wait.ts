import type {
  AnyEmitter,
  Caller,
  Emit,
  Name,
  Selection,
  Subscriber,
} from '../../../types/internal.js';
import { labelOf } from '../../core/dispatch/settings.js';
import { onAbort } from '../../core/listeners/abort.js';
import { show } from '../../platform/inspect.js';
import { onNode } from '../../platform/on-node.js';
import { orUnshowable } from '../../platform/one-line.js';
import { hasName } from '../../subscriptions/arguments.js';
import { listen } from '../../subscriptions/listen.js';
import { selects, showSelection } from '../../subscriptions/selection.js';
import { errorAt } from '../../tools/error-at.js';
import { abortError } from '../../tools/errors.js';
import { Group } from '../../tools/group.js';
import { startTimer } from '../../tools/timer.js';
import { isThenable, noop } from '../../tools/values.js';
import { assertIsVerdict } from './idle-predicates.js';
import { describeMisses, type Misses, noteTurnedDown } from './misses.js';
import type { WaitSettings } from './options.js';
import { namesToWatch } from './removal.js';
import { Turns } from './turns.js';
import { dropErrors, type HeldErrors, holdError } from './unheard-error.js';

export type OnMatch = (args: unknown[], name: Name) => void;

export function carriesError(name: Name, [first]: unknown[]): boolean {
  return name === 'error' || !!(first as Error | undefined)?.stack;
}

/**
 * A wait under way. Thousands may be pending, and an object weighs less than a set of closures.
 * With this many fields, `#private` ones would let V8 store each wait as a dictionary.
 */
export class Wait extends Turns implements Subscriber, Misses {
  readonly emitter: AnyEmitter;
  readonly awaited: Selection;
  readonly settings: WaitSettings;
  private readonly onFailure: (error: unknown) => void;
  private readonly onMatch: OnMatch;
  /** Listening may end ahead of the wait, which may still have verdicts to act on, or time out. */
  readonly listening = new Group();
  ended = false;
  /** How many more matches it takes. */
  protected left = 1;
  private stopTimer: (() => void) | undefined;
  private leaveSignal: (() => void) | undefined;
  /** The verdicts still to come, since they have to be acted on in the events' order. */
  private earlier?: Promise<unknown>;
  turnedDown = 0;
  declare nearest?: unknown[] | undefined;
  declare hasAnswered?: boolean;
  declare lastStopped?: Emit;
  declare heldErrors: HeldErrors | undefined;
  declare filedUnder: Name[] | undefined;

  constructor(
    emitter: AnyEmitter,
    awaited: Selection,
    settings: WaitSettings,
    onMatch: OnMatch,
    onFailure: (error: unknown) => void,
  ) {
    super();
    this.emitter = emitter;
    this.awaited = awaited;
    this.settings = settings;
    this.onFailure = onFailure;
    this.onMatch = onMatch;
  }

  get label(): string | undefined {
    return this.settings.label;
  }

  get priority(): number {
    return this.settings.priority;
  }

  /** Starts the signal and the timeout, whose stack begins where `caller` was called. */
  start(caller: Caller, explain?: () => string): void {
    const { signal, timeout, priority } = this.settings;
    if (signal) {
      if (signal.aborted) return this.abort();
      this.leaveSignal = onAbort(signal, () => this.abort(), priority);
    }
    if (timeout === Infinity) return;
    const error = errorAt(caller);
    const message = () =>
      `Timed out after ${timeout} ms ${this.waiting()}${describeMisses(this)}${explain?.() ?? ''}`;
    // An emitter's name or a listener's may be a getter, and a throw in the timer would end the process.
    this.stopTimer = startTimer(timeout, () =>
      this.reject(error('TimeoutError', onNode ? orUnshowable(message) : message())),
    );
  }

  listen(events = this.awaited): void {
    const names = [...events.names];
    for (const name of this.settings.rejectOn) if (!hasName(names, name)) names.push(name);
    listen(
      this.emitter,
      { names, patterns: events.patterns, place: events.place },
      this,
      this.listening,
    );
    if (onNode && this.stopTimer) this.filedUnder = namesToWatch(this, events);
  }

  override hear(name: Name, args: unknown[], emit?: Emit): void {
    if (onNode && name === 'error' && this.isFailure(name)) holdError(this, args, emit);
    super.hear(name, args, emit);
  }

  /** Whether this is one of the `rejectOn` events. One that is awaited by name is not. */
  isFailure(name: Name): boolean {
    return hasName(this.settings.rejectOn, name) && !hasName(this.awaited.names, name);
  }

  /** Waits on many different names all listen for 'error', which is no leak. */
  isUncounted(name: Name): boolean {
    return this.isFailure(name);
  }

  protected abort(): void {
    this.reject(abortError(this.settings.signal!.reason));
  }

  protected override miss(emit: Emit): void {
    super.miss(emit);
    if (emit.stoppedBy && selects(this.awaited, emit.name)) this.lastStopped = emit;
  }

  protected act(name: Name, args: unknown[], _began: number): void {
    if (this.isFailure(name)) this.rejectFor(name, args);
    else void this.offer(name, args);
  }

  end(): void {
    this.ended = true;
    this.stopTimer?.();
    this.leaveSignal?.();
    this.listening.end();
    if (onNode) dropErrors(this);
  }

  reject(error: unknown): void {
    if (!this.ended) this.onFailure(error);
    this.end();
  }

  /** Rejects because one of the `rejectOn` events came. */
  rejectFor(name: Name, args: unknown[]): void {
    const [cause] = args;
    const error = carriesError(name, args)
      ? cause
      : new Error(`Got ${show(name)} while ${this.waiting()}`, { cause });
    this.afterVerdicts(() => {
      if (onNode) this.heldErrors?.delete(args);
      this.reject(error);
    });
  }

  /** Acts once the earlier events have their verdicts, since one of them may yet match. */
  afterVerdicts(action: () => void): void {
    if (this.earlier) void this.actInTurn(true, action);
    else action();
  }

  /**
   * Puts an event to the predicate, and calls `onMatch` if it passes, after all earlier ones that
   * did. Returns a promise while the verdict is still to come.
   */
  offer(name: Name, args: unknown[], claim?: () => boolean): Promise<unknown> | void {
    if (this.ended) return;
    const { predicate } = this.settings;
    let verdict: unknown;
    try {
      verdict = !predicate || Reflect.apply(predicate, undefined, args);
      if (onNode) assertIsVerdict(verdict);
    } catch (error) {
      if (!this.earlier) return this.reject(error);
      verdict = Promise.reject(error);
    }
    if (this.earlier || isThenable(verdict))
      return this.actInTurn(verdict, (passed) => this.judge(passed, name, args, claim));
    this.judge(verdict, name, args, claim);
  }

  private actInTurn(verdict: unknown, action: (passed: unknown) => void): Promise<unknown> {
    const pending = Promise.resolve(verdict);
    // It is handled in its turn, which may come after it has rejected.
    pending.catch(noop);
    this.earlier = (this.earlier?.then(() => pending) ?? pending)
      .then((passed) => {
        if (!this.ended) action(passed);
      })
      .catch((error) => this.reject(error));
    return this.earlier;
  }

  private judge(passed: unknown, name: Name, args: unknown[], claim?: () => boolean): void {
    if (this.ended) return;
    if (!passed) noteTurnedDown(this, args, passed);
    else if (claim?.() !== false) {
      this.onMatch(args, name);
      this.left--;
      if (this.left === 0) this.end();
    }
  }

  private waiting(): string {
    return `waiting for ${showSelection(this.awaited)} on ${labelOf(this.emitter)}`;
  }
}
