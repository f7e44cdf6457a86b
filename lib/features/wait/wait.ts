import type { WaitOptions } from '../../../types/features.js';
import type { Name, Selection } from '../../../types/internal.js';
import { labelOf } from '../../core/dispatch/settings.js';
import { show } from '../../platform/inspect.js';
import { showSelection } from '../../subscriptions/selection.js';
import { Group } from '../../tools/group.js';
import { isThenable, noop } from '../../tools/values.js';

type OnMatch = (args: unknown[]) => void;

/** A wait under way. Thousands may be pending, and an object weighs less than a set of closures. */
export class Wait<Value> extends Group {
  readonly #emitter: object;
  readonly #awaited: Selection;
  readonly #predicate: WaitOptions['predicate'];
  readonly #resolve: (value: Value) => void;
  readonly #reject: (error: unknown) => void;
  /** The verdicts still to come, since they have to be acted on in the events' order. */
  #earlier?: Promise<unknown>;
  #turnedDown = 0;
  #lastTurnedDown?: unknown[];

  constructor(
    emitter: object,
    awaited: Selection,
    predicate: WaitOptions['predicate'],
    resolve: (value: Value) => void,
    reject: (error: unknown) => void,
  ) {
    super();
    this.#emitter = emitter;
    this.#awaited = awaited;
    this.#predicate = predicate;
    this.#resolve = resolve;
    this.#reject = reject;
  }

  resolve(value: Value): void {
    this.#resolve(value);
    this.end();
  }

  reject(error: unknown): void {
    this.#reject(error);
    this.end();
  }

  /** Rejects because one of the `rejectOn` events came. */
  rejectFor(name: Name, [cause]: unknown[]): void {
    const isError = name === 'error' || (cause as Error | undefined)?.stack;
    const error = isError
      ? cause
      : new Error(`Got ${show(name)} while ${this.#waiting()}`, { cause });
    this.afterVerdicts(() => this.reject(error));
  }

  /** Acts once the earlier events have their verdicts, since one of them may yet match. */
  afterVerdicts(action: () => void): void {
    if (this.#earlier) void this.#actInTurn(true, [], action);
    else action();
  }

  /**
   * Puts an event to the predicate, and calls `onMatch` if it is the earliest to pass. Returns a
   * promise while the verdict is still to come.
   */
  offer(args: unknown[], onMatch: OnMatch): Promise<unknown> | void {
    if (this.ended) return;
    let verdict: unknown;
    try {
      verdict = !this.#predicate || Reflect.apply(this.#predicate, undefined, args);
    } catch (error) {
      if (!this.#earlier) return this.reject(error);
      verdict = Promise.reject(error);
    }
    if (this.#earlier || isThenable(verdict)) return this.#actInTurn(verdict, args, onMatch);
    this.#act(verdict, args, onMatch);
  }

  #actInTurn(verdict: unknown, args: unknown[], onMatch: OnMatch): Promise<unknown> {
    const pending = Promise.resolve(verdict);
    // It is handled in its turn, which may come after it has rejected.
    pending.catch(noop);
    this.#earlier = (this.#earlier?.then(() => pending) ?? pending)
      .then((passed) => this.#act(passed, args, onMatch))
      .catch((error) => this.reject(error));
    return this.#earlier;
  }

  #act(passed: unknown, args: unknown[], onMatch: OnMatch): void {
    if (this.ended) return;
    if (passed) return onMatch(args);
    this.#turnedDown++;
    this.#lastTurnedDown = args;
  }

  #waiting(): string {
    return `waiting for ${showSelection(this.#awaited)} on ${labelOf(this.#emitter)}`;
  }

  /** What is awaited and what the predicate made of it, for a timeout's message. */
  describe(): string {
    return (
      this.#waiting() +
      (this.#predicate ? `; the predicate turned down ${this.#turnedDown} event(s)` : '') +
      (this.#lastTurnedDown ? `, the last with ${show(this.#lastTurnedDown)}` : '')
    );
  }
}
