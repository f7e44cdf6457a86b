// One call of `publish`. It resolves only when its emit has ended, and its event is known to have left.
import type { BridgeError } from '../../types/bridge.js';
import type { EmitResult } from '../../types/features.js';
import { startTimer } from '../tools/timer.js';
import { noop, setOwn } from '../tools/values.js';
import { bridgeError, bridgeTimeout, type Subject } from './errors.js';
import type { Receipt } from './transport.js';

type PublishResult = EmitResult<unknown[]>;

/** The link, as a call of `publish` sees it. */
export interface PublishingLink {
  /** Those whose events have been neither handed over nor given up. */
  readonly undecided: Set<Publishing>;
  /** Takes an event out of the count of those that were sent. */
  uncount(): void;
  report(error: BridgeError): void;
}

export class Publishing implements Receipt {
  readonly promise: Promise<PublishResult>;
  readonly link: PublishingLink;
  withdraw?: () => boolean;
  #subject: Subject;
  #hasReachedLink = false;
  #failure: BridgeError | undefined;
  #result: PublishResult | undefined;
  /** Whether the caller has been told, and whether that was of the event's failure. */
  #isSettled = false;
  #hasToldFailure = false;
  #resolve!: (result: PublishResult) => void;
  #reject!: (error: unknown) => void;
  readonly #cancelTimer: () => void;

  constructor(link: PublishingLink, event: Subject['event'], timeout: number) {
    this.link = link;
    this.#subject = { event };
    this.promise = new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
    });
    this.#cancelTimer =
      timeout < Infinity ? startTimer(timeout, () => this.#timeOut(timeout)) : noop;
    link.undecided.add(this);
  }

  /** Whether the event may still leave. */
  get isWanted(): boolean {
    return !this.#failure;
  }

  /** The emit has got to the link, which is about to send this message. */
  reachLink({ event, from, seq }: Subject): void {
    this.#hasReachedLink = true;
    this.#subject = { event, from, seq } as Subject;
  }

  confirm(): void {
    if (this.link.undecided.delete(this)) this.#settleIfKnown();
  }

  fail(error: BridgeError): void {
    if (!this.link.undecided.delete(this)) return;
    this.#failure = error;
    if (this.#hasReachedLink) this.link.uncount();
    if (!this.#isSettled) this.#settleIfKnown();
    else if (!this.#hasToldFailure) this.link.report(error);
  }

  /** The link has closed, so this waits no longer for the listeners. */
  abandon(): void {
    this.fail(bridgeError('NOT_SENT', 'the link closed first', this.#subject));
    this.#rejectForEvent(this.#failure!);
  }

  /** Follows the emit to its end. */
  follow(emitting: Promise<PublishResult>): void {
    emitting.then(
      (result) => this.#endEmit(result),
      (error) => this.#failEmit(error),
    );
  }

  #endEmit(result: PublishResult): void {
    this.#result = result;
    if (!this.#hasReachedLink) this.fail(this.#stopError(result));
    this.#settleIfKnown();
  }

  #stopError({ stoppedBy }: PublishResult): BridgeError {
    if (!stoppedBy)
      return bridgeError('NOT_SENT', 'the emit did not get to the link', this.#subject);
    const { kind, label } = stoppedBy;
    const error = bridgeError('STOPPED', `by the ${kind} ${label || '(anonymous)'}`, this.#subject);
    setOwn(error, 'stoppedBy', stoppedBy, false);
    return error;
  }

  /** A promise has one reason, so of a listener's failure and the link's, the other goes to `onError`. */
  #failEmit(error: unknown): void {
    if (this.#isSettled) {
      const summary = 'A listener threw after publish had rejected';
      return this.link.report(bridgeError('LISTENER', error, this.#subject, summary));
    }
    this.#settle();
    this.#reject(error);
    if (this.#failure) this.link.report(this.#failure);
    else if (!this.#hasReachedLink) this.link.undecided.delete(this);
  }

  #settleIfKnown(): void {
    if (!this.#result || this.#isSettled || this.link.undecided.has(this)) return;
    if (this.#failure) return this.#rejectForEvent(this.#failure);
    this.#settle();
    this.#resolve(this.#result);
  }

  #timeOut(timeout: number): void {
    const timedOut = (fate: string) => bridgeTimeout(`after ${timeout} ms ${fate}`, this.#subject);
    if (!this.link.undecided.has(this))
      this.#rejectForEvent(
        this.#failure ?? timedOut('it has left, but its listeners here are still at work'),
      );
    else if (this.#hasReachedLink && !this.withdraw?.())
      this.#rejectForEvent(timedOut('it is not confirmed, and may still arrive'));
    else {
      const error = timedOut('it had not left, and is withdrawn');
      this.#rejectForEvent(error);
      this.fail(error);
    }
  }

  #rejectForEvent(error: BridgeError): void {
    if (this.#isSettled) return;
    this.#hasToldFailure = true;
    this.#settle();
    this.#reject(error);
  }

  #settle(): void {
    this.#isSettled = true;
    this.#cancelTimer();
  }
}
