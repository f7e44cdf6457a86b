// Reads the stream from its position on, and says where there is a gap.
import { decodeMessage } from '../bridge/message.js';
import type { Hearing, OwnReceiver } from '../bridge/transport.js';
import { type Deferred, deferred } from '../tools/deferred.js';
import { wasAbandoned } from './abandoned.js';
import { readEntry, type StreamEntry } from './entry.js';
import { loss } from './losses.js';
import { PageSize } from './page-size.js';
import { isBefore, type Position, positionAt, reconcile } from './position.js';
import { inspectStream, type RawEntry, readAfter } from './scripts.js';
import { type Connection, Session } from './session.js';
import type { StreamSettings } from './settings.js';

interface StoredEvent {
  payload: Buffer;
  isLetter: boolean;
  /** The position past it. */
  past: Partial<Position>;
}

export class Reader extends Session {
  readonly #pageSize = new PageSize();
  readonly #madeAt = performance.now();
  /** Just past the latest event that was started. */
  #cursor: Position | undefined;
  /** The position ahead of each event whose listeners are being awaited, oldest first. */
  readonly #unfinished = new Set<Position>();
  /** The position ahead of the first event that a closing link has given up. */
  #abandoned: Position | undefined;
  #room: Deferred | undefined;
  /** Whether a page is still being heard. That goes on when its connection is lost. */
  #isHearing = false;

  constructor(settings: StreamSettings, receiver: OwnReceiver, after: Position | undefined) {
    super(settings, receiver);
    this.#cursor = after && { ...after };
  }

  /** One event at a time, a listener that saves the position has heard its event. */
  get position(): Position | undefined {
    const [oldest] = this.receiver.concurrency === 1 ? [] : this.#unfinished;
    return this.#abandoned ?? oldest ?? this.#cursor;
  }

  protected async run(connection: Connection): Promise<void> {
    for (;;) {
      const age = Math.max(performance.now() - this.#madeAt, 1);
      const state = await inspectStream(connection);
      this.#cursor ??= positionAt(state.now - age);
      const cursor = this.#cursor;
      if (this.#isHearing) this.succeeded();
      else if (reconcile(cursor, state)) this.#reportLoss('forgotten');
      this.becameReady();
      if ((await this.#catchUp(connection, cursor)) && isBefore(cursor.id, state.last)) {
        this.#reportLoss('trimmed');
        Object.assign(cursor, { id: state.last, heard: 0 });
      }
    }
  }

  /** Returns `true` at the stream's end, and `false` if the listeners keep it waiting for long. */
  async #catchUp(connection: Connection, cursor: Position): Promise<boolean> {
    while (!this.#isHearing || (await connection.sleep())) {
      // A read that does not block shows at once that an outage is over.
      const blocks = !this.isDown;
      const page = await readAfter(connection, cursor.id, this.#pageSize.count, blocks);
      this.succeeded();
      if (!page.length) return true;
      void this.#hearPage(page, cursor);
    }
    return false;
  }

  protected override onFailure(): void {
    this.#pageSize.shrink();
  }

  async #hearPage(page: RawEntry[], cursor: Position): Promise<void> {
    const start = performance.now();
    const { concurrency = Infinity } = this.receiver;
    this.#isHearing = true;
    for (const event of this.#eventsOf(page, cursor)) {
      this.#hear(event, cursor);
      if (this.#unfinished.size < concurrency) continue;
      this.#room = deferred();
      await this.#room.promise;
    }
    this.#isHearing = false;
    this.#pageSize.fit(page, performance.now() - start);
    this.wake();
  }

  /** What holds no event moves the cursor by itself. */
  *#eventsOf(page: RawEntry[], cursor: Position): Generator<StoredEvent> {
    for (const [rawId, fields] of page) {
      if (this.ended) return;
      const id = rawId.toString();
      const { previous, payloads, isLetter } = this.#read(id, fields);
      if (previous) this.#checkChain(cursor, previous);
      const behind = { id, heard: 0, last: previous ? id : cursor.last };
      for (let index = cursor.heard; index < payloads.length; index++) {
        if (this.ended) return;
        const past = index + 1 < payloads.length ? { heard: index + 1 } : behind;
        yield { payload: payloads[index], isLetter, past };
      }
      Object.assign(cursor, behind);
    }
  }

  #read(id: string, fields: Buffer[]): StreamEntry {
    try {
      return readEntry(id, fields);
    } catch (error) {
      this.receiver.report(error);
      return { previous: undefined, payloads: [], isLetter: false };
    }
  }

  #hear({ payload, isLetter, past }: StoredEvent, cursor: Position): void {
    const { concurrency, maxBytes, receive, receiveLetter = receive, report } = this.receiver;
    const ahead = concurrency && { ...cursor };
    if (ahead) this.#unfinished.add(ahead);
    Object.assign(cursor, past);
    let hearing: Hearing;
    try {
      const message = decodeMessage(payload, this.settings.codec.deserialize, maxBytes);
      hearing = isLetter ? receiveLetter(message) : receive(message);
    } catch (error) {
      report(error);
    }
    if (!ahead) return;
    if (hearing) void hearing.then((failures) => this.#finish(ahead, failures));
    else this.#finish(ahead, []);
  }

  #finish(ahead: Position, failures: unknown[]): void {
    if (this.ended && wasAbandoned(failures)) this.#abandoned ??= ahead;
    this.#unfinished.delete(ahead);
    this.#room?.resolve();
  }

  #checkChain(cursor: Position, previous: string): void {
    if (isBefore(cursor.id, previous)) {
      Object.assign(cursor, { id: previous, heard: 0 });
      this.#reportLoss('trimmed');
    } else if (isBefore(previous, cursor.last)) {
      Object.assign(cursor, { heard: 0, last: previous, epoch: '' });
      this.#reportLoss('forgotten');
    }
  }

  #reportLoss(kind: 'trimmed' | 'forgotten'): void {
    this.receiver.report(loss(kind, this.settings));
  }
}
