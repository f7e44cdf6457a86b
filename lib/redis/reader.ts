// Reads the stream from its position on, and says where there is a gap.
import type { Receiver } from '../../types/bridge.js';
import { bridgeError } from '../bridge/errors.js';
import { decodeMessage } from '../bridge/message.js';
import { readEntry, type StreamEntry } from './entry.js';
import { isBefore, type Position, positionAt, START } from './position.js';
import { inspectStream, type StreamState } from './scripts.js';
import { type Send, Session, type Work } from './session.js';
import type { StreamSettings } from './settings.js';

type Reply = [key: Buffer, entries: [id: Buffer, fields: Buffer[]][]][] | null;

/** After this long with no entry, the reader asks whether the stream is still the same one. */
const BLOCK_MS = 2000;
/** No more is read ahead of the listeners, so a slow reader holds little. */
const ENTRIES_PER_READ = 16;

export class Reader implements Work {
  readonly #settings: StreamSettings;
  readonly #receiver: Receiver;
  readonly #session: Session;
  readonly #madeAt = performance.now();
  position: Position | undefined;

  constructor(settings: StreamSettings, receiver: Receiver, after: Position | undefined) {
    this.#settings = settings;
    this.#receiver = receiver;
    this.#session = new Session(settings.dial, receiver.report);
    this.position = after && { ...after };
  }

  start(): Promise<void> {
    return this.#session.start(this);
  }

  stop(): void {
    this.#session.end();
  }

  async run(send: Send): Promise<void> {
    for (;;) {
      const age = Math.max(performance.now() - this.#madeAt, 1);
      const state = await inspectStream(send, this.#settings.key);
      const position = (this.position ??= positionAt(state.now - age));
      this.#checkEpoch(position, state);
      this.#session.succeeded();
      while (await this.#read(send, position));
      if (isBefore(position.id, state.last)) {
        this.#reportLoss('they were trimmed before they were read');
        Object.assign(position, { id: state.last, heard: 0 });
      }
    }
  }

  #checkEpoch(position: Position, { epoch, last, now }: StreamState): void {
    if ((position.epoch && position.epoch !== epoch) || isBefore(last, position.last)) {
      this.#reportLoss('Redis has forgotten the stream, or its latest entries');
      // New entries get IDs by the clock, which on another server may be behind.
      Object.assign(position, {
        id: isBefore(positionAt(now).id, position.id) ? last : position.id,
        heard: 0,
        last: START,
      });
    }
    position.epoch = epoch;
  }

  /** Returns whether there were entries. */
  async #read(send: Send, position: Position): Promise<boolean> {
    const command = [
      'XREAD',
      'COUNT',
      `${ENTRIES_PER_READ}`,
      'BLOCK',
      `${BLOCK_MS}`,
      'STREAMS',
      this.#settings.key,
      position.id,
    ];
    const reply = (await send(command)) as Reply;
    for (const [id, fields] of reply?.[0][1] ?? []) {
      if (!this.#session.ended) this.#take(position, id.toString(), fields);
    }
    return reply !== null;
  }

  #take(position: Position, id: string, fields: Buffer[]): void {
    let entry: StreamEntry;
    try {
      entry = readEntry(id, fields);
    } catch (error) {
      Object.assign(position, { id, heard: 0 });
      return this.#receiver.report(error);
    }
    const { previous, payloads } = entry;
    if (previous) this.#checkChain(position, previous);
    const behind = { id, heard: 0, last: previous ? id : position.last };
    for (let index = position.heard; index < payloads.length; index++) {
      if (this.#session.ended) return;
      // A listener that saves the position has heard this event.
      Object.assign(position, index + 1 < payloads.length ? { heard: index + 1 } : behind);
      try {
        this.#receiver.receive(
          decodeMessage(payloads[index], this.#settings.codec.deserialize, this.#receiver.maxBytes),
        );
      } catch (error) {
        this.#receiver.report(error);
      }
    }
    Object.assign(position, behind);
  }

  #checkChain(position: Position, previous: string): void {
    if (isBefore(position.id, previous)) {
      Object.assign(position, { id: previous, heard: 0 });
      this.#reportLoss('they were trimmed before they were read');
    } else if (isBefore(previous, position.last)) {
      Object.assign(position, { heard: 0, last: previous, epoch: '' });
      this.#reportLoss('Redis has forgotten the stream, or its latest entries');
    }
  }

  #reportLoss(reason: string): void {
    this.#receiver.report(bridgeError('LOST', `${reason} (${this.#settings.key})`));
  }
}
