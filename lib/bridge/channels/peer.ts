// The other end of a port or a process, as a sender knows it. Events are held while it has no link,
// and those that were on their way when its link closed are reported.
import type { AnyEmitter } from '../../../types/internal.js';
import { listen } from '../../subscriptions/listen.js';
import { readOneName } from '../../subscriptions/selection.js';
import { type Deferred, deferred } from '../../tools/deferred.js';
import { noop } from '../../tools/values.js';
import { asBridgeError, bridgeError } from '../errors.js';
import { afterReads, startRealTimer } from '../host.js';
import { Outbox, type Parcel } from '../outbox.js';
import type { OwnReceiver } from '../transport.js';
import type { Greeting, Marks, Notice } from './greetings.js';
import { SentLog } from './sent-log.js';

/** What a peer needs of its channel. */
export interface Line<Content> {
  /** It calls `markWritten` once the channel has the event, and may throw. */
  write(parcel: Parcel<Content>, marks: Marks): void;
  /** Sends an event that has been reported already, so nothing is to be told of it. */
  writeUncounted(content: Content): void;
  greet(greeting: Greeting, marks: Marks): void;
  /** A held event has been taken back, and so keeps nothing alive any more. */
  onWithdrawal(): void;
}

/** How long events wait for a closed link to be made again. It may never be, and they keep a child alive. */
export const LONGEST_ABSENCE_MS = 1000;
const LINK_CLOSED = 'the link at the other end was closed';

export class Peer<Content> {
  readonly held = new Outbox<Content>();
  readonly #name: string | undefined;
  readonly #line: Line<Content>;
  readonly #receiver: OwnReceiver;
  readonly #log = new SentLog();
  #state: 'awaited' | 'present' | 'away' = 'awaited';
  /** While it is away, the events past this number may have gone unheard. */
  #accountedFor = 0;
  /** The number of the latest event ahead of its hello, while that is the last that it has said. */
  #countAtHello: number | undefined;
  #written = 0;
  #settled: Deferred | undefined;
  #cancelAbsence: (() => void) | undefined;
  #stopWatchingExit: (() => void) | undefined;

  /** A link that sends nothing has no name. */
  constructor(name: string | undefined, line: Line<Content>, receiver: OwnReceiver) {
    this.#name = name;
    this.#line = line;
    this.#receiver = receiver;
  }

  /** Whether it has yet to make its first link. */
  get isAwaited(): boolean {
    return this.#state === 'awaited';
  }

  get isPresent(): boolean {
    return this.#state === 'present';
  }

  get #hasOpenQuestion(): boolean {
    return this.held.size > 0 || (this.#state === 'away' && this.#accountedFor < this.#log.count);
  }

  greet(greeting: Greeting, asks = false): void {
    const marks: Marks = this.#name ? { sender: this.#name, number: this.#log.count } : {};
    if (this.#name && (asks || this.#state === 'away')) marks.asks = true;
    if (greeting === 'hello' && this.#receiver.listens) marks.givesNotice = true;
    this.#line.greet(greeting, marks);
  }

  send(parcel: Parcel<Content>): void {
    if (this.isPresent) return this.#write(parcel);
    if (this.held.isFull) throw bridgeError('OVERFLOW', 'the other end has made no link', parcel);
    this.held.add(parcel);
    if (parcel.receipt) parcel.receipt.withdraw = () => this.#withdraw(parcel);
    this.#startWaiting();
  }

  markWritten(number: number, { receipt }: Parcel<Content>): void {
    this.#written = number;
    // Word that the other link has closed may have come, and not yet been read.
    if (receipt) afterReads(() => this.#confirmUpTo(number));
  }

  /** With `asks`, a hello is answered so that a notice has to follow. */
  hearGreeting(greeting: unknown, asks = false): void {
    if (greeting === 'hello') this.greet('welcome', asks);
    if (!this.isAwaited) return;
    if (greeting === 'hello') this.#countAtHello = this.#log.count;
    this.#release();
  }

  /** Returns whether the notice was for this link. */
  hearNotice({ to, leftAfter, isBack, hearsFrom }: Notice): boolean {
    if (!this.#name || (to !== undefined && to !== this.#name)) return false;
    const lastHeard = to === undefined ? this.#countAtHello : leftAfter;
    this.#countAtHello = undefined;
    if (isBack) this.greet('welcome');
    else if (typeof hearsFrom === 'number') this.#welcomeBack(hearsFrom);
    else if (typeof lastHeard === 'number' && this.#state !== 'away') {
      this.#state = 'away';
      this.#accountedFor = Math.max(this.#accountedFor, Math.min(lastHeard, this.#log.count));
      if (this.#hasOpenQuestion) this.#startWaiting();
    }
    return true;
  }

  /**
   * For closing: resolves when each event so far has been written or reported. `limitWait` starts a
   * timer that gives up an end which has made no link, and returns the way to cancel that.
   */
  async settle(limitWait: () => () => void): Promise<void> {
    for (;;) {
      // Behind a greeting there may be word that its link has closed.
      if (this.#log.count) await new Promise<void>(afterReads);
      if (!this.#hasOpenQuestion) return;
      this.#settled = deferred();
      await this.#settled.promise.finally(this.isAwaited ? limitWait() : noop);
    }
  }

  /** Gives up, but still writes what was not published: a channel that nobody reads keeps it for a later link. */
  giveUpWaiting(reason: string): void {
    for (const { content, receipt } of this.giveUp(reason))
      if (!receipt) this.#line.writeUncounted(content);
  }

  /** Reports all that is held or in doubt, and returns what was held. */
  giveUp(reason: string): Parcel<Content>[] {
    const unsent = this.held.takeAll();
    this.#stopWaiting();
    if (this.#state === 'away') this.#reportUnheard(this.#log.count);
    this.#confirmUpTo(this.#written);
    for (const parcel of unsent)
      parcel.fail(this.#receiver, bridgeError('NOT_SENT', reason, parcel));
    return unsent;
  }

  #write(parcel: Parcel<Content>): void {
    const number = this.#log.add(parcel);
    try {
      this.#line.write(parcel, { sender: this.#name!, number });
    } catch (error) {
      this.#log.strike(number);
      parcel.fail(this.#receiver, asBridgeError('NOT_SENT', error, parcel));
    }
  }

  #withdraw(parcel: Parcel<Content>): boolean {
    const wasHeld = this.held.remove(parcel);
    if (!this.#hasOpenQuestion) this.#stopWaiting();
    this.#line.onWithdrawal();
    return wasHeld;
  }

  #confirmUpTo(number: number): void {
    this.#log.confirmUpTo(this.#state === 'away' ? Math.min(number, this.#accountedFor) : number);
  }

  #welcomeBack(hearsFrom: number): void {
    if (this.#state === 'away') this.#reportUnheard(Math.min(hearsFrom - 1, this.#log.count));
    this.#release();
    this.#confirmUpTo(this.#written);
  }

  #reportUnheard(last: number): void {
    const first = this.#accountedFor + 1;
    this.#accountedFor = Math.max(this.#accountedFor, last);
    this.#log.reportUnheard(first, last, LINK_CLOSED, this.#receiver);
  }

  #release(): void {
    this.#state = 'present';
    for (const parcel of this.held.takeAll()) this.#write(parcel);
    this.#stopWaiting();
  }

  #startWaiting(): void {
    // The greeting may be on its way, so on an exit it is better to send than to keep.
    this.#stopWatchingExit ??= onExit(() =>
      this.isAwaited ? this.#release() : this.giveUpWaiting(LINK_CLOSED),
    );
    if (this.#state !== 'away' || this.#cancelAbsence) return;
    this.#cancelAbsence = startRealTimer(LONGEST_ABSENCE_MS, () => this.#endAbsence());
    this.greet('hello');
  }

  /** A busy event loop runs the timer ahead of the answer that came in time. */
  #endAbsence(): void {
    const absence = this.#cancelAbsence;
    afterReads(() => {
      if (absence === this.#cancelAbsence) this.giveUpWaiting(LINK_CLOSED);
    });
  }

  #stopWaiting(): void {
    this.#stopWatchingExit?.();
    this.#stopWatchingExit = undefined;
    this.#cancelAbsence?.();
    this.#cancelAbsence = undefined;
    this.#settled?.resolve();
  }
}

function onExit(callback: () => void): () => void {
  const { process } = globalThis as { process?: AnyEmitter };
  return process?.on
    ? listen(process, readOneName('exit'), { hear: callback, isUncounted: () => true })
    : noop;
}
