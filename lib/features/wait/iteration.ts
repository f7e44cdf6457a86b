import type { AnyEmitter, Caller, Emit, Name, Selection } from '../../../types/internal.js';
import { hasName } from '../../subscriptions/arguments.js';
import { isEmpty, selects, union } from '../../subscriptions/selection.js';
import { PushIterator } from '../../tools/push-iterator.js';
import { noop } from '../../tools/values.js';
import type { Backpressure } from './backpressure.js';
import type { WaitSettings } from './options.js';
import { carriesError, type OnMatch, Wait } from './wait.js';

/** A wait that goes on after a match, up to its limit or an `until` event. */
export class Iteration extends Wait {
  readonly events = new PushIterator<unknown>(noop);
  private readonly until: Selection;
  /** The emits that began after this turn are not read. */
  private lastTurn = Infinity;
  /** The emits of `until` events that are on their way here. */
  private readonly endings: Set<Emit> | undefined;
  /** Reports the error that the iteration has failed with, in case that is never read. */
  private dropError: (() => void) | undefined;
  private undecided = 0;
  private readonly backpressure: Backpressure | undefined;

  constructor(
    emitter: AnyEmitter,
    wanted: Selection,
    settings: WaitSettings,
    until: Selection,
    limit: number,
    backpressure: Backpressure | undefined,
  ) {
    const accept: OnMatch = (args, event) => this.events.push({ event, args });
    super(emitter, wanted, settings, accept, (error) => this.events.fail(error));
    this.until = until;
    this.endings = isEmpty(until) ? undefined : new Set();
    this.left = limit;
    this.backpressure = backpressure;
  }

  open(caller: Caller): void {
    try {
      this.start(caller);
      if (this.left === 0) this.end();
      this.listen(union(this.awaited, this.until));
    } catch (error) {
      this.end();
      throw error;
    }
  }

  read(): Promise<IteratorResult<unknown>> {
    const next = this.events.next();
    this.reportBacklog();
    return next;
  }

  /** Ends at the reader's wish, and forgets what is unread. */
  close(): void {
    this.end();
    if (this.events.discard()) this.dropError?.();
  }

  override follow(emit: Emit): void {
    if (emit.state === 'ended') this.endings?.delete(emit);
    super.follow(emit);
    if (emit.state === 'begun' && this.isUntil(emit.name)) this.endings!.add(emit);
  }

  override isFailure(name: Name): boolean {
    return super.isFailure(name) && !hasName(this.until.names, name);
  }

  override end(): void {
    this.events.end();
    super.end();
    this.backpressure?.release(this.awaited.names);
  }

  /** What has come is read before an abort, even if its turn has not. */
  protected override abort(): void {
    this.giveUpOn(0);
    this.advance();
    super.abort();
  }

  /** An async predicate is not asked about more events than could still be needed. */
  protected override isReady(): boolean {
    return this.undecided < this.left;
  }

  protected override act(name: Name, args: unknown[], began: number): void {
    if (began > this.lastTurn) return;
    if (this.isFailure(name)) {
      // A 'close' that an 'end' listener emits is no failure, but an error is.
      if (began === this.lastTurn && !carriesError(name, args)) return;
      this.stopAfter(0);
      this.dropError = this.heldErrors?.get(args);
      return this.rejectFor(name, args);
    }
    if (!this.isUntil(name)) this.consider(name, args);
    else if (this.lastTurn === Infinity) {
      this.stopAfter(began);
      // It goes behind what its listeners have emitted.
      Object.assign(this.take(began), { event: [name, args], held: false });
    } else if (selects(this.awaited, name)) this.consider(name, args);
  }

  /** What the listeners of an `until` event emit counts as having begun with that event. */
  protected override nextNumber(): number {
    if (!this.endings?.size) return super.nextNumber();
    for (const emit of this.endings) {
      const turn = this.underWay!.get(emit);
      const isAtListener = !emit.awaited || emit.isCalling || emit.state === 'waiting';
      if (turn && isAtListener) return turn.began;
    }
    return super.nextNumber();
  }

  private isUntil(name: Name): boolean {
    return this.endings !== undefined && selects(this.until, name);
  }

  protected override advance(): boolean {
    const isDrained = super.advance();
    if (isDrained && this.lastTurn < Infinity && !this.underWay?.size)
      this.afterVerdicts(() => this.end());
    this.reportBacklog();
    return isDrained;
  }

  private reportBacklog(): void {
    if (!this.backpressure || this.listening.ended) return;
    try {
      this.backpressure.adjustTo(this.events.unread + this.undecided);
    } catch (error) {
      this.stopAfter(0);
      this.afterVerdicts(() => this.reject(error));
    }
  }

  private consider(name: Name, args: unknown[]): void {
    const verdict = this.offer(name, args);
    if (!verdict) return;
    this.undecided++;
    void verdict.then(() => {
      this.undecided--;
      this.advance();
    });
  }

  private stopAfter(turn: number): void {
    this.lastTurn = turn;
    this.giveUpOn(turn);
    this.filedUnder = undefined;
    this.listening.end();
  }

  /** Waits no longer for the emits that began after this turn. */
  private giveUpOn(after: number): void {
    for (const [emit, turn] of this.underWay ?? []) {
      if (turn.began <= after) continue;
      turn.held = false;
      this.underWay!.delete(emit);
    }
  }
}
