// Keeps a stream with groups to its length, and says what that costs a group, or what a group costs it.
import type { Receiver } from '../../../types/bridge.js';
import { show } from '../../platform/inspect.js';
import { warn } from '../../platform/warn.js';
import { describeFailure } from '../../tools/errors.js';
import { shortfallError } from '../losses.js';
import { evaluate } from '../lua.js';
import { isRefusal } from '../replies.js';
import type { Connection } from '../session.js';
import type { StreamSettings } from '../settings.js';
import { type Hold, trim } from './script.js';

/** Trimming is a call of its own, so it waits until the stream has grown by this share, or this many entries. */
const STEP = { share: 0.01, most: 100 };
const WARNING_INTERVAL_MS = 3_600_000;
const PERMISSIONS_TO_SEE = '+xinfo +xpending +xrange';

export class Trimmer {
  readonly #settings: StreamSettings;
  readonly #receiver: Receiver;
  #addedSinceTrim = Infinity;
  #isHeld = false;
  #isRefused = false;
  #hasWarnedOfBlindness = false;
  readonly #warnedAt = new Map<string, number>();

  constructor(settings: StreamSettings, receiver: Receiver) {
    this.#settings = settings;
    this.#receiver = receiver;
  }

  /** The length to which a write itself has to trim a stream with groups. */
  get lengthForWrites(): number {
    return this.#isRefused ? this.#settings.retention.limit : Number.MAX_SAFE_INTEGER;
  }

  /** Notes a write to a stream with groups, and returns whether it is time to trim. */
  isDueAfter(added: number, length: number): boolean {
    const { kept } = this.#settings.retention;
    this.#addedSinceTrim += added;
    const hasGrown = this.#addedSinceTrim >= Math.min(kept * STEP.share, STEP.most);
    return length > kept && hasGrown && !this.#isRefused;
  }

  /** Frees what a group has finished since it last held the stream. */
  async catchUp(connection: Connection): Promise<void> {
    if (this.#isHeld) await this.trim(connection);
  }

  async trim(connection: Connection): Promise<void> {
    try {
      while (await this.#trimSome(connection));
    } catch (error) {
      if (!isRefusal(error, this.#settings.driver.topology)) throw error;
      this.#giveUp(error);
    }
    this.#addedSinceTrim = 0;
  }

  /** Frees what it may on a full server, which takes no write. It never rejects. */
  async makeRoom(connection: Connection): Promise<void> {
    await Promise.allSettled([
      this.trim(connection),
      // Redis 8 counts a script's garbage, so the args of a refused write can keep it full.
      evaluate(connection.send, 'collectgarbage()', [connection.keys.stream], []),
    ]);
  }

  /** Returns whether there is more to trim. */
  async #trimSome(connection: Connection): Promise<boolean> {
    const {
      losses = [],
      hasMore,
      heldBy,
      isBlind,
    } = await trim(connection, this.#settings.retention);
    for (const lost of losses)
      this.#receiver.report(shortfallError(lost, this.#settings, lost.group));
    this.#isHeld = !!heldBy;
    if (heldBy) this.#warnOfHold(heldBy);
    if (isBlind) this.#warnOfBlindness();
    return !!hasMore;
  }

  #warnOfHold({ group, isSeen }: Hold): void {
    const { key, retention } = this.#settings;
    if (performance.now() - (this.#warnedAt.get(group) ?? -Infinity) < WARNING_INTERVAL_MS) return;
    this.#warnedAt.set(group, performance.now());
    const doubt = isSeen
      ? ''
      : `. This sender goes by what the members have last noted: allow it ${PERMISSIONS_TO_SEE} to look for itself`;
    warn(
      `The stream ${show(key)} keeps more than ${retention.kept} entries, and up to ${retention.limit}, since the group ${show(group)} has not finished them. Check its members, or destroy the group if it is no longer used${doubt}`,
      { name: 'Warning', code: 'EMITPIPE_GROUP_BACKLOG' },
    );
  }

  #warnOfBlindness(): void {
    const { key, retention } = this.#settings;
    if (this.#hasWarnedOfBlindness) return;
    this.#hasWarnedOfBlindness = true;
    warn(
      `The stream ${show(key)} is trimmed to ${retention.kept} entries, and this sender cannot see whether its groups have finished them. Upgrade a member, or allow the sender ${PERMISSIONS_TO_SEE}`,
      { name: 'Warning', code: 'EMITPIPE_UNSEEN_GROUPS' },
    );
  }

  #giveUp(error: unknown): void {
    const { key, retention } = this.#settings;
    if (this.#isRefused) return;
    this.#isRefused = true;
    this.#isHeld = false;
    warn(
      `The stream ${show(key)} keeps up to ${retention.limit} entries, and this sender is not told what that costs a group, since it may not trim: ${describeFailure(error)}`,
      { name: 'Warning', code: 'EMITPIPE_CANNOT_TRIM' },
    );
  }
}
