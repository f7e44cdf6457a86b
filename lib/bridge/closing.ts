// How a link closes: it stops hearing, waits for listeners, stops sending, flushes and leaves.
import { type Deferred, deferred } from '../tools/deferred.js';
import { Group } from '../tools/group.js';
import { startTimer } from '../tools/timer.js';
import { noop, promiseTry } from '../tools/values.js';
import type { Inbox } from './inbox.js';
import type { Outlet } from './outlet.js';
import type { Siblings } from './siblings.js';
import type { OwnTransport } from './transport.js';

export interface LinkParts {
  transport: OwnTransport;
  inbox: Inbox | undefined;
  outlet: Outlet;
  siblings: Siblings;
  /** Whether the listeners of the emitter's other links may still emit for this one. */
  sendsForOthers: boolean;
  stopSending(): void;
}

/** `close` resolves after this long with another link's listeners, since one of them may be awaiting it. */
const LONGEST_WAIT_FOR_OTHERS_MS = 1000;
/** Where the listeners have used up a timeout, the channel gets this long: a group has to hand events back. */
const LAST_FLUSH_MS = 250;

export class Closing {
  readonly #parts: LinkParts;
  readonly #closed = deferred();
  readonly #timedOut: Deferred = deferred();
  readonly #timers = new Group();
  #isFlushing = false;

  constructor(parts: LinkParts) {
    this.#parts = parts;
  }

  get promise(): Promise<void> {
    return this.#closed.promise;
  }

  /** Apart from the constructor, since a transport may call `close` again from here. */
  begin(): void {
    this.#shutDown().then(this.#closed.resolve, this.#closed.reject);
  }

  /** The earliest of several limits holds. */
  limitTo(timeout: number): void {
    if (timeout < Infinity) this.#after(timeout, () => this.#timeOut());
  }

  async #shutDown(): Promise<void> {
    const { transport, inbox, siblings, sendsForOthers } = this.#parts;
    const hasListenersAtWork = !!inbox?.size;
    transport.stopReceiving?.();
    if (hasListenersAtWork) await siblings.whileDraining(inbox.drain());
    const left = deferred();
    if (sendsForOthers && siblings.isBusy) await this.#stayForOthers(left.promise);
    await this.#leave();
    siblings.overstaying.delete(left.promise);
    left.resolve();
    // The last to close answers for those that have stayed for its listeners.
    if (hasListenersAtWork && !siblings.allDrained)
      await Promise.race([Promise.all(siblings.overstaying), this.#timedOut.promise]);
    const endTimers = () => this.#timers.end();
    if (inbox) inbox.afterExcused(endTimers);
    else endTimers();
  }

  async #stayForOthers(left: Promise<void>): Promise<void> {
    const { siblings, transport } = this.#parts;
    // The others may be closed later in this tick.
    await undefined;
    if (!siblings.allDrained) return;
    const cancel = startTimer(LONGEST_WAIT_FOR_OTHERS_MS, () => {
      siblings.overstaying.add(left);
      promiseTry(() => transport.flush?.({ closing: false })).then(this.#closed.resolve, noop);
    });
    await Promise.race([siblings.allDrained, this.#timedOut.promise]);
    cancel();
  }

  async #leave(): Promise<void> {
    const { transport, outlet, stopSending } = this.#parts;
    const report = (error: unknown) => outlet.reportFromTransport(error);
    stopSending();
    this.#isFlushing = true;
    await promiseTry(() => transport.flush?.({ closing: true })).catch(report);
    await promiseTry(() => transport.close?.()).catch(report);
    for (const publishing of outlet.undecided) publishing.abandon();
  }

  #timeOut(): void {
    const { inbox, transport } = this.#parts;
    const giveUpChannel = () => transport.giveUp?.();
    const hadListeners = inbox?.giveUp();
    this.#timedOut.resolve();
    if (this.#isFlushing && !hadListeners) giveUpChannel();
    else this.#after(LAST_FLUSH_MS, giveUpChannel);
  }

  #after(delay: number, callback: () => void): void {
    this.#timers.keep(() => startTimer(delay, callback));
  }
}
