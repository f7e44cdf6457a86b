// A member of a consumer group: it stays in the group, polls its two lanes as they need it, and leaves.
import { bridgeError } from '../../bridge/errors.js';
import { CLOSING_GRACE_MS } from '../../bridge/limits.js';
import type { OwnReceiver } from '../../bridge/transport.js';
import { type Deferred, deferred } from '../../tools/deferred.js';
import { randomId } from '../../tools/random-id.js';
import { startTimer } from '../../tools/timer.js';
import { loss } from '../losses.js';
import { type Position, positionAt, reconcile } from '../position.js';
import { inspectStream } from '../scripts.js';
import { type Connection, Session } from '../session.js';
import type { GroupSettings, StreamSettings } from '../settings.js';
import { Bell } from './bell.js';
import { DeliveryQueue } from './delivery-queue.js';
import { Lane } from './lane.js';
import { joinGroup } from './scripts/join.js';
import type { Terms } from './scripts/poll.js';
import { MemberWarnings } from './warnings.js';

/** The bounds of the time between two rounds, in which it says that it lives and looks for what is due. */
const ROUND_MS = { least: 50, most: 2000 };

function termsOf({ claimAfter, lease, maxAttempts }: GroupSettings): Terms {
  const round = Math.ceil(Math.min(Math.max(claimAfter / 3, ROUND_MS.least), ROUND_MS.most));
  // One crash may be any kill, and going alone is slow. But a last attempt must not be lost to a neighbour.
  const aloneAfter = maxAttempts > 1 ? Math.min(2, maxAttempts - 1) : undefined;
  return { member: randomId(), lease, round, claimAfter, aloneAfter };
}

export class Member extends Session {
  readonly bell: Bell;
  readonly #terms: Terms;
  readonly #warnings: MemberWarnings;
  readonly #deliveries: DeliveryQueue;
  readonly #main: Lane;
  /** The dead letters that were given back. */
  readonly #again: Lane;
  /** It changes when letters come back, and is missing while there are none. */
  #againMark: string | undefined;
  readonly #madeAt = performance.now();
  /** The group's place as last seen, from which it is made again if Redis forgets it. */
  #position: Position | undefined;
  #hasJoined = false;
  #isClosing = false;
  #hasGivenUp = false;
  /** While it closes: resolves when Redis has been told all that there is to tell. */
  #told: Deferred | undefined;
  #idle: Deferred | undefined;

  constructor(settings: StreamSettings, receiver: OwnReceiver) {
    super(settings, receiver);
    this.#terms = termsOf(settings.group!);
    this.#position = settings.after;
    this.#warnings = new MemberWarnings(settings, receiver);
    this.#deliveries = new DeliveryQueue(settings, receiver, this.#warnings, () => {
      if (this.#deliveries.isIdle) this.#idle?.resolve();
      this.wake();
    });
    const membership = { terms: this.#terms, settings, receiver, deliveries: this.#deliveries };
    this.#main = new Lane('main', membership);
    this.#again = new Lane('again', membership);
    this.bell = new Bell(settings, receiver, () => {
      this.#main.ring();
      this.wake();
    });
  }

  protected async run(connection: Connection): Promise<void> {
    const lanes = [this.#main, this.#again];
    let nextRound = 0;
    for (const lane of lanes) lane.noteNewConnection();
    while (!this.ended) {
      const now = performance.now();
      for (const lane of lanes) lane.noteTime(now);
      if (now >= nextRound) {
        nextRound = now + this.#terms.round;
        await this.#join(connection);
        for (const lane of lanes) lane.startRound();
      }
      if (await this.#pollLanes(connection)) continue;
      this.#told?.resolve();
      const wakeAt = Math.min(nextRound, ...lanes.map(({ dueAt }) => dueAt));
      if (!this.#hasNews) await connection.sleep(Math.max(wakeAt - performance.now(), 0));
    }
  }

  protected override onFailure(): void {
    for (const lane of [this.#main, this.#again]) lane.pageSize.shrink();
  }

  stop(): void {
    this.#deliveries.stop();
    this.bell.end();
  }

  /** Confirms what is done and hands back the rest, unless Redis is away for long. */
  async close(): Promise<void> {
    this.stop();
    this.#isClosing = true;
    if (!this.#deliveries.isIdle) await this.#tellRedis();
    if (this.#deliveries.isIdle) return this.#leave();
    // A listener has called `close`, and may be awaiting it. Its event is not done before it is.
    this.#idle = deferred();
    this.#idle.promise.then(() => this.#leave()).catch(this.receiver.report);
  }

  /** Waits no longer for Redis to be told. */
  giveUp(): void {
    this.#hasGivenUp = this.#isClosing;
    this.#told?.resolve();
  }

  get #isAgainOpen(): boolean {
    return this.#againMark !== undefined || this.#again.held.size > 0;
  }

  get #mayLeave(): boolean {
    return this.#isClosing && this.#deliveries.isIdle;
  }

  get #hasNewsAgain(): boolean {
    return this.#isAgainOpen && (this.#again.hasNews || this.#mayLeave);
  }

  get #hasNews(): boolean {
    return this.#hasNewsAgain || this.#main.hasNews || this.#mayLeave;
  }

  async #join(connection: Connection): Promise<void> {
    const age = Math.max(performance.now() - this.#madeAt, 1);
    const state = await inspectStream(connection);
    const start = { ...(this.#position ?? positionAt(state.now - age)) };
    const isForgotten = reconcile(start, state);
    const joining = { member: this.#terms.member, listing: this.#warnings.listing, start };
    const { isNew, otherListing } = await joinGroup(connection, this.settings.group!, joining);
    // A group that is there has no use for `after`, nor for what that knows.
    if (this.#hasJoined ? isNew || isForgotten : isNew && isForgotten)
      this.receiver.report(loss('forgotten', this.settings));
    this.#warnings.noteOther(otherListing);
    this.#position = { ...start, heard: 0, last: state.last };
    this.#hasJoined = true;
  }

  /** Returns whether there was anything to ask. Letters go first, or a backlog would keep them waiting. */
  async #pollLanes(connection: Connection): Promise<boolean> {
    if (!this.#hasNews) return false;
    if (this.#hasNewsAgain) await this.#pollAgain(connection);
    if (this.#main.hasNews || this.#mayLeave) await this.#pollMain(connection);
    this.#deliveries.isolation.noteAwaited(this.#main.hasSuspects || this.#again.hasSuspects);
    return true;
  }

  async #pollAgain(connection: Connection): Promise<void> {
    const { isOver, hasLeft } = await this.#again.poll(connection, this.#mayLeave);
    if (isOver || hasLeft) this.#closeAgain();
  }

  async #pollMain(connection: Connection): Promise<void> {
    const mayLeave = this.#mayLeave && !this.#isAgainOpen;
    const { cursor, isAtEnd, again, hasLeft } = await this.#main.poll(connection, mayLeave);
    this.succeeded();
    if (hasLeft) {
      this.end();
      this.#told?.resolve();
      return;
    }
    this.#position!.id = cursor!;
    if (isAtEnd) this.bell.arm();
    if (again === this.#againMark || this.#isClosing) return;
    if (again === undefined) return this.#closeAgain();
    this.#againMark = again;
    this.#again.startRound();
  }

  #closeAgain(): void {
    this.#againMark = undefined;
    this.#again.hasSuspects = false;
  }

  async #tellRedis(): Promise<void> {
    if (!this.#hasJoined || this.ended || this.#hasGivenUp) return;
    this.#told = deferred();
    this.wake();
    await this.#told.promise.finally(startTimer(CLOSING_GRACE_MS, this.#told.resolve));
  }

  async #leave(): Promise<void> {
    await this.#tellRedis();
    this.end();
    const size = this.#main.held.size + this.#again.held.size;
    const reason = `Redis was not told of ${size} entries, which will be tried again`;
    if (size) throw bridgeError('CONNECTION', reason);
  }
}
