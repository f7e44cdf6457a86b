// A process's IPC channel. It may be JSON, and one end cannot tell, so a message goes as text.
import { deserialize, serialize } from 'node:v8';
import type { Message } from '../../../types/bridge.js';
import type { AnyEmitter, Name } from '../../../types/internal.js';
import { listen } from '../../subscriptions/listen.js';
import { readSelection } from '../../subscriptions/selection.js';
import { Group } from '../../tools/group.js';
import { deferred, Progress } from '../../tools/progress.js';
import { startTimer } from '../../tools/timer.js';
import { noop } from '../../tools/values.js';
import { assertFits, bridgeError, copying } from '../errors.js';
import { CLOSING_GRACE_MS, MAX_PENDING_BYTES } from '../limits.js';
import { assertFormat, decodeMessage, FORMAT, tagOf } from '../message.js';
import type { OwnReceiver, OwnTransport } from '../transport.js';
import { Backlog, type Parcel } from './backlog.js';
import { keepAliveSwitch } from './keep-alive.js';

interface Process extends AnyEmitter {
  send(message: object, callback: (error: Error | null) => void): unknown;
  connected?: boolean;
  /** A cluster's worker stands for this. */
  process?: Process;
}

/** A cluster's worker drops what comes before its link is made, so each end waits for a greeting. */
interface Envelope {
  /** The link's tag, with the format as its value. */
  [tag: string]: unknown;
  greeting?: 'hello' | 'welcome';
  data?: string;
}

const GONE = 'the other process has gone';

/** After an exit, its last messages are read in a moment, unless its own child has the channel. */
const LAST_READS = { times: 100, everyMs: 10 };

class ProcessTransport implements OwnTransport {
  readonly serializes = true;
  readonly #process: Process;
  readonly #listening = new Group();
  readonly #progress = new Progress();
  readonly #greeted = deferred();
  readonly #backlog = new Backlog();
  readonly #keepAlive: (isCounted: boolean) => void;
  /** What Node has been given, and has not confirmed. */
  readonly #writing = new Set<Parcel>();
  #writingBytes = 0;
  #receiver!: OwnReceiver;
  #tag!: string;
  #isReadyAwaited = false;
  #failure: string | undefined;

  constructor(process: Process) {
    this.#process = process;
    this.#keepAlive = keepAliveSwitch(process, ['message', 'disconnect'].length);
  }

  get status() {
    return { pending: this.#backlog.size + this.#writing.size };
  }

  open(receiver: OwnReceiver): Promise<void> {
    this.#receiver = receiver;
    this.#tag = tagOf(receiver.name);
    const hear = (name: Name, [value]: unknown[]) =>
      name === 'message' ? this.#hear(value) : this.#endWhenRead();
    // Only 'exit' comes from a child that is killed while a socket is being handed to it.
    const names = ['message', 'disconnect'];
    if ((this.#process as unknown) !== process) names.push('exit');
    listen(this.#process, readSelection(names), { hear, isUncounted: () => true }, this.#listening);
    this.#post({ greeting: 'hello' }, (error) => {
      if (!error) return;
      receiver.report(bridgeError('CONNECTION', GONE));
      this.#endWhenRead();
    });
    this.#updateKeepAlive();
    return this.#greeted.promise;
  }

  send(message: Message): void {
    const { event } = message;
    if (this.#failure) throw bridgeError('NOT_SENT', this.#failure, event);
    const bytes = copying(message, serialize);
    assertFits(bytes.length, this.#receiver.maxBytes, event);
    if (this.#writingBytes > MAX_PENDING_BYTES)
      throw bridgeError('OVERFLOW', 'the other process is not reading', event);
    const data = bytes.toString('base64');
    const parcel = { event, bytes: data.length, write: () => this.#write(parcel, data) };
    this.#backlog.add(parcel);
    this.#progress.start();
    this.#updateKeepAlive();
  }

  stayUntilReady(): void {
    this.#isReadyAwaited = true;
    this.#updateKeepAlive();
  }

  async flush({ closing }: { closing: boolean }): Promise<void> {
    const giveUp = () => {
      if (this.#backlog.isHolding) this.#giveUp('the other process made no link');
    };
    const cancel = closing ? startTimer(CLOSING_GRACE_MS, giveUp) : noop;
    await this.#progress.caughtUp().finally(cancel);
  }

  close(): void {
    this.#giveUp('the link was closed before the other process made one');
    this.#keepAlive(true);
    this.#listening.end();
  }

  #updateKeepAlive(): void {
    const needsGreeting =
      this.#backlog.isHolding && (this.#isReadyAwaited || this.#backlog.size > 0);
    if (!this.#listening.ended) this.#keepAlive(this.#receiver.listens || needsGreeting);
  }

  #post(envelope: Envelope, callback: (error: Error | null) => void): void {
    this.#process.send({ [this.#tag]: FORMAT, ...envelope }, callback);
  }

  #write(parcel: Parcel, data: string): void {
    this.#writing.add(parcel);
    this.#writingBytes += parcel.bytes;
    this.#post({ data }, (error) => {
      if (!this.#writing.delete(parcel)) return;
      this.#writingBytes -= parcel.bytes;
      if (error) this.#receiver.report(bridgeError('NOT_SENT', error, parcel.event));
      this.#progress.finish(1);
    });
  }

  #hear(value: unknown): void {
    const { [this.#tag]: format, greeting, data } = Object(value) as Envelope;
    if (format === undefined) return;
    try {
      assertFormat(format);
      if (greeting) return this.#greet(greeting);
      if (typeof data !== 'string') throw bridgeError('MALFORMED', 'it has no data');
      const bytes = Buffer.from(data, 'base64');
      void this.#receiver.receive(decodeMessage(bytes, deserialize, this.#receiver.maxBytes));
    } catch (error) {
      this.#receiver.report(error);
    }
  }

  #greet(greeting: Envelope['greeting']): void {
    if (greeting === 'hello') this.#post({ greeting: 'welcome' }, noop);
    this.#backlog.release();
    this.#greeted.resolve();
    this.#updateKeepAlive();
  }

  #endWhenRead(times = LAST_READS.times): void {
    if ((this.#process.process ?? this.#process).connected && times) {
      const retry = () => this.#endWhenRead(times - 1);
      this.#listening.keep(() => startTimer(LAST_READS.everyMs, retry));
      return;
    }
    this.#giveUp(GONE);
    this.#receiver.end();
  }

  #giveUp(reason: string): void {
    this.#failure ??= reason;
    const unsent = [...this.#writing, ...this.#backlog.take()];
    this.#writing.clear();
    for (const { event } of unsent) this.#receiver.report(bridgeError('NOT_SENT', reason, event));
    this.#progress.finish(unsent.length);
    this.#greeted.reject(bridgeError('CONNECTION', reason));
  }
}

export function processTransport(channel: unknown): OwnTransport {
  return new ProcessTransport(channel as Process);
}
