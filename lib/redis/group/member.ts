// A member of a consumer group: it takes entries as it has room, and tells Redis what became of them.
import { bridgeError } from '../../bridge/errors.js';
import { CLOSING_GRACE_MS } from '../../bridge/limits.js';
import type { OwnReceiver } from '../../bridge/transport.js';
import { type Deferred, deferred } from '../../tools/deferred.js';
import { randomId } from '../../tools/random-id.js';
import { startTimer } from '../../tools/timer.js';
import { loss } from '../losses.js';
import { PageSize } from '../page-size.js';
import { type Position, positionAt, reconcile } from '../position.js';
import { inspectStream } from '../scripts.js';
import { type Connection, Session } from '../session.js';
import type { GroupSettings, StreamSettings } from '../settings.js';
import { Bell } from './bell.js';
import { moveToDeadLetters } from './dead-letters.js';
import { DeliveryQueue } from './delivery-queue.js';
import type { Delivery } from './delivery.js';
import { joinGroup, poll } from './scripts.js';

/** A member that is silent for less is not taken for dead, however short `claimAfter` is. */
const SHORTEST_LEASE_MS = 1000;
/** The bounds of the time between two rounds, in which it says that it lives and looks for what is due. */
const ROUND_MS = { least: 50, most: 2000 };

export class Member extends Session {
  readonly bell: Bell;
  readonly #name = randomId();
  readonly #group: GroupSettings;
  readonly #deliveries: DeliveryQueue;
  readonly #pageSize = new PageSize();
  readonly #madeAt = performance.now();
  /** The group's place as last seen, from which it is made again if Redis forgets it. */
  #position: Position | undefined;
  #hasJoined = false;
  #mayHaveNew = true;
  #mayHaveDue = true;
  #hasToldLoss = false;
  #leaving: Deferred | undefined;

  constructor(settings: StreamSettings, receiver: OwnReceiver) {
    super(settings, receiver);
    this.#group = settings.group!;
    this.#position = settings.after;
    this.#deliveries = new DeliveryQueue(settings, receiver, () => this.wake());
    this.bell = new Bell(settings, receiver, () => {
      this.#mayHaveNew = true;
      this.wake();
    });
  }

  protected async run(connection: Connection): Promise<void> {
    const roundMs = Math.min(Math.max(this.#group.claimAfter / 3, ROUND_MS.least), ROUND_MS.most);
    let nextRound = 0;
    let isFirst = true;
    while (!this.ended) {
      if (performance.now() >= nextRound) {
        nextRound = performance.now() + roundMs;
        await this.#join(connection);
        this.#mayHaveDue = true;
      }
      await this.#poll(connection, isFirst);
      isFirst = false;
      this.succeeded();
      while (!this.#hasNews) {
        const wasWoken = await connection.sleep(Math.max(nextRound - performance.now(), 0));
        if (!wasWoken) break;
      }
    }
  }

  protected override onFailure(): void {
    this.#pageSize.shrink();
  }

  stop(): void {
    this.#deliveries.stop();
    this.bell.end();
  }

  /** Confirms what is done and hands back the rest, unless Redis is away for long. */
  async close(): Promise<void> {
    this.stop();
    if (this.#hasJoined) {
      this.#leaving = deferred();
      this.wake();
      await this.#leaving.promise.finally(startTimer(CLOSING_GRACE_MS, this.#leaving.resolve));
    }
    this.end();
    const { size } = this.#deliveries.held;
    const reason = `Redis was not told of ${size} entries, which will be tried again`;
    if (size) throw bridgeError('CONNECTION', reason);
  }

  /** Waits no longer for Redis to be told. */
  giveUp(): void {
    this.#leaving?.resolve();
  }

  get #isThrough(): boolean {
    const { held, settled } = this.#deliveries;
    return !!this.#leaving && held.size === settled.length;
  }

  get #hasNews(): boolean {
    const { settled, room } = this.#deliveries;
    const mayTakeMore = room > 0 && this.#mayHaveNew;
    return settled.length > 0 || this.#hasToldLoss || this.#isThrough || mayTakeMore;
  }

  async #join(connection: Connection): Promise<void> {
    const age = Math.max(performance.now() - this.#madeAt, 1);
    const state = await inspectStream(connection);
    const start = { ...(this.#position ?? positionAt(state.now - age)) };
    const isForgotten = reconcile(start, state);
    const isNew = await joinGroup(connection, this.#group.name, start);
    // A group that is there has no use for `after`, nor for what that knows.
    if (this.#hasJoined ? isNew || isForgotten : isNew && isForgotten)
      this.receiver.report(loss('forgotten', this.settings));
    this.#position = { ...start, heard: 0, last: state.last };
    this.#hasJoined = true;
  }

  async #poll(connection: Connection, isFirst: boolean): Promise<void> {
    const { name, claimAfter, maxAttempts } = this.#group;
    const { held, settled } = this.#deliveries;
    const told = [...settled];
    const leaves = this.#isThrough;
    const hopeless = told.filter((delivery) => delivery.isHopeless(maxAttempts));
    for (const delivery of hopeless)
      await moveToDeadLetters(connection, this.#name, delivery, this.settings, this.receiver);
    const hasFailed = (delivery: Delivery) =>
      delivery.failures.size > 0 || hopeless.includes(delivery);
    const count = Math.min(this.#deliveries.room, this.#pageSize.count);
    const claims = this.#mayHaveDue;
    this.#mayHaveNew = false;
    const [entries, claimed, cursor, mustTellLoss] = await poll(connection, name, {
      member: this.#name,
      lease: Math.max(claimAfter, SHORTEST_LEASE_MS),
      claimAfter,
      finished: told.filter(({ left }) => !left.size).map(({ id }) => id),
      unfinished: told
        .filter(({ left }) => left.size)
        .map((delivery) => delivery.toUnfinished(hasFailed(delivery))),
      hasToldLoss: this.#hasToldLoss,
      held: isFirst ? Object.fromEntries([...held.keys()].map((id) => [id, true])) : undefined,
      claims,
      count,
      leaves,
    });
    for (const { id } of settled.splice(0, told.length)) held.delete(id);
    this.#position!.id = cursor.toString();
    this.#hasToldLoss = !!mustTellLoss;
    if (mustTellLoss) this.receiver.report(loss('unfinished', this.settings));
    if (leaves) {
      this.end();
      this.#leaving!.resolve();
      return;
    }
    this.#mayHaveDue = claims && claimed === count;
    if (entries.length === count) this.#mayHaveNew = true;
    else this.bell.arm(this.#position!.id);
    this.#pageSize.fit(entries, 0);
    this.#deliveries.take(entries);
  }
}
