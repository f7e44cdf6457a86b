// A member's dealings with one of its group's two streams: what it holds there, and when it has to ask again.
import type { OwnReceiver } from '../../bridge/transport.js';
import { shortfallError } from '../losses.js';
import { PageSize } from '../page-size.js';
import type { Connection } from '../session.js';
import type { StreamSettings } from '../settings.js';
import { DeadLetterWriter } from './dead-letters.js';
import type { DeliveryQueue } from './delivery-queue.js';
import type { Delivery } from './delivery.js';
import type { LaneName } from './keys.js';
import { splitLetter } from './letter.js';
import { type Answer, type Ask, poll, type Terms, type Unfinished } from './scripts/poll.js';

/** A script can pass on only so many arguments. */
const MOST_TOLD = 1024;
/** A shelf's time is a little past the delay. This much is more than enough. */
const SHELF_MARGIN = { share: 1.1, milliseconds: 100 };

export interface Membership {
  terms: Terms;
  settings: StreamSettings;
  receiver: OwnReceiver;
  deliveries: DeliveryQueue;
}

export class Lane {
  readonly pageSize = new PageSize();
  /** The IDs of its entries, until Redis has been told what became of them. */
  readonly held = new Set<string>();
  hasSuspects = false;
  /** When the next delay or grace that this member has set is over. The others find out in their rounds. */
  dueAt = Infinity;
  readonly #name: LaneName;
  readonly #membership: Membership;
  readonly #deadLetters: DeadLetterWriter;
  /** Those that the listeners are through with. */
  readonly #settled: Delivery[] = [];
  readonly #onSettled = (delivery: Delivery) => this.#settled.push(delivery);
  #polls = 0;
  #lastAnswered = 0;
  #delaysEndAt = 0;
  #mustPoll = false;
  #mustReconcile = true;
  #mayHaveNew = true;
  #mayHaveDue = true;
  #wasRung = false;

  constructor(name: LaneName, membership: Membership) {
    this.#name = name;
    this.#membership = membership;
    const { terms, settings, receiver } = membership;
    this.#deadLetters = new DeadLetterWriter(
      { lane: name, member: terms.member },
      settings,
      receiver,
    );
  }

  get hasNews(): boolean {
    const { room, takesSuspect } = this.#membership.deliveries;
    if (this.#mustPoll || this.#settled.length) return true;
    if (this.hasSuspects && takesSuspect) return true;
    return room > 0 && (this.#mayHaveNew || this.#mayHaveDue);
  }

  noteNewConnection(): void {
    this.#mustReconcile = true;
  }

  /** The next poll says that the member lives, and looks for all that may be there. */
  startRound(): void {
    this.#mustPoll = true;
    this.#mayHaveDue = true;
  }

  noteTime(now: number): void {
    if (now < this.dueAt) return;
    this.dueAt = Infinity;
    this.#mayHaveDue = true;
  }

  /** Even a member with no room polls, to pass the ring on. */
  ring(): void {
    this.#wasRung = true;
    this.#mustPoll = true;
  }

  /** Tells Redis what became of the settled entries, and takes as many as there is room for. */
  async poll(connection: Connection, mayLeave: boolean): Promise<Answer & { hasLeft: boolean }> {
    const { settings, receiver } = this.#membership;
    const told = this.#settled.slice(0, MOST_TOLD);
    for (const delivery of told)
      if (delivery.left.size && delivery.hopeless.length)
        await this.#deadLetters.add(connection, delivery);
    const ask = this.#ask(told, mayLeave);
    const answer = await poll(connection, settings.group!.name, this.#name, ask);
    for (const { handout } of this.#settled.splice(0, told.length)) this.held.delete(handout.id);
    this.#noteAnswer(ask, answer);
    if (answer.loss) receiver.report(shortfallError(answer.loss, settings));
    this.#take(answer);
    return Object.assign(answer, { hasLeft: ask.leaves });
  }

  #ask(told: Delivery[], mayLeave: boolean): Ask {
    const { terms, deliveries } = this.#membership;
    const wasRung = this.#wasRung;
    this.#wasRung = false;
    this.#mustPoll = false;
    this.#polls++;
    return {
      terms,
      number: this.#polls,
      lastAnswered: this.#lastAnswered,
      finished: told.filter(({ left }) => !left.size).map(({ handout }) => handout.id),
      unfinished: told.filter(({ left }) => left.size).map((one) => one.toUnfinished()),
      held: this.#mustReconcile
        ? Object.fromEntries([...this.held].map((id) => [id, true]))
        : undefined,
      claims: !deliveries.isStopped && (this.#mayHaveDue || this.hasSuspects),
      count: Math.min(deliveries.room, this.pageSize.count),
      takesSuspect: deliveries.takesSuspect,
      wasRung,
      leaves: mayLeave && this.held.size === told.length,
    };
  }

  #noteAnswer({ number, claims, unfinished }: Ask, answer: Answer): void {
    this.#lastAnswered = number;
    this.#mustReconcile = false;
    this.#mayHaveNew = !answer.isAtEnd;
    // The next poll shows Redis that the loss has been told.
    if (answer.loss) this.#mustPoll = true;
    if (claims) {
      this.#mayHaveDue = !!answer.hasMore;
      this.hasSuspects = !!answer.hasSuspects;
    }
    // What this member has just put back to go alone is not in the answer of a poll that did not claim.
    if (unfinished.some(({ isSuspect }) => isSuspect)) this.hasSuspects = true;
    this.#noteDelays(unfinished, answer.dueIn);
    if (answer.sweepIn) this.#wakeIn(answer.sweepIn);
  }

  #noteDelays(unfinished: Unfinished[], dueIn: number | undefined): void {
    if (dueIn === undefined) return;
    const now = performance.now();
    for (const { delay } of unfinished) {
      if (delay === undefined) continue;
      const end = now + delay * SHELF_MARGIN.share + SHELF_MARGIN.milliseconds;
      this.#delaysEndAt = Math.max(this.#delaysEndAt, end);
    }
    if (now + dueIn <= this.#delaysEndAt) this.#wakeIn(dueIn);
  }

  /** Redis's clock counts whole milliseconds. */
  #wakeIn(milliseconds: number): void {
    this.dueAt = Math.min(this.dueAt, performance.now() + milliseconds + 2);
  }

  #take({ entries, attempts, failed, done, isAlone = false }: Answer): void {
    const isGivenBack = this.#name === 'again';
    this.pageSize.fit(entries, 0);
    entries.forEach(([rawId, fields], index) => {
      const id = rawId.toString();
      // It may have been claimed from us and come back, while our listeners are still at it.
      if (this.held.has(id)) return;
      this.held.add(id);
      const letter = isGivenBack ? splitLetter(fields) : undefined;
      const handout = {
        id,
        fields: letter?.content ?? fields,
        source: letter?.notes.get('source') ?? id,
        attempt: attempts![index],
        done: done![index] || '',
        isSuspect: isAlone,
        hasFailed: failed![index],
        isGivenBack,
      };
      this.#membership.deliveries.add(handout, this.#onSettled);
    });
  }
}
