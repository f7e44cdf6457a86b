// A process's IPC channel. It may be JSON, and one end cannot tell, so a message goes as text.
import { deserialize, serialize } from 'node:v8';
import type { Message } from '../../../types/bridge.js';
import type { AnyEmitter, Name } from '../../../types/internal.js';
import { listen } from '../../subscriptions/listen.js';
import { readSelection } from '../../subscriptions/selection.js';
import { deferred } from '../../tools/deferred.js';
import { Group } from '../../tools/group.js';
import { randomId } from '../../tools/random-id.js';
import { startTimer } from '../../tools/timer.js';
import { noop } from '../../tools/values.js';
import { assertFits, bridgeError, copying } from '../errors.js';
import { CLOSING_GRACE_MS } from '../limits.js';
import { assertFormat, decodeMessage, FORMAT, tagOf } from '../message.js';
import { Outbox, Parcel } from '../outbox.js';
import type { OwnReceiver, OwnTransport } from '../transport.js';
import type { Greeting, Marks, Notice } from './greetings.js';
import { keepAliveSwitch } from './keep-alive.js';
import { Peer } from './peer.js';
import { type Presence, presenceOn } from './presence.js';

interface Process extends AnyEmitter {
  send(message: object, callback: (error: Error | null) => void): unknown;
  connected?: boolean;
  /** A cluster's worker stands for this. */
  process?: Process;
}

/** A cluster's worker drops what comes before its link is made, so each end waits for a greeting. */
interface Envelope extends Marks {
  greeting?: Greeting;
  data?: string;
}

const GONE = 'the other process has gone';

/** After an exit, its last messages are read in a moment, unless its own child has the channel. */
const LAST_READS = { times: 100, everyMs: 10 };

class ProcessTransport implements OwnTransport {
  readonly serializes = true;
  readonly encode = serialize;
  readonly #process: Process;
  readonly #listening = new Group();
  readonly #greeted = deferred();
  readonly #keepAlive: (isCounted: boolean) => void;
  /** What Node has been given, and has not confirmed. */
  readonly #writing = new Outbox<string>();
  #peer!: Peer<string>;
  #presence: Presence | undefined;
  #receiver!: OwnReceiver;
  #tag!: string;
  #isReadyAwaited = false;
  #failure: string | undefined;

  constructor(process: Process) {
    this.#process = process;
    this.#keepAlive = keepAliveSwitch(process, ['message', 'disconnect'].length);
  }

  get status() {
    return { pending: this.#peer.held.size + this.#writing.size };
  }

  open(receiver: OwnReceiver): Promise<void> {
    this.#receiver = receiver;
    this.#tag = tagOf(receiver.name);
    this.#peer = new Peer<string>(
      receiver.sends ? randomId() : undefined,
      {
        write: (parcel, marks) => this.#write(parcel, marks),
        writeUncounted: (data) => this.#post({ data }, noop),
        greet: (greeting, marks) => this.#greet(greeting, marks),
        onWithdrawal: () => this.#updateKeepAlive(),
      },
      receiver,
    );
    const hear = (name: Name, [value]: unknown[]) =>
      name === 'message' ? this.#hear(value) : this.#endWhenRead();
    // Only 'exit' comes from a child that is killed while a socket is being handed to it.
    const names = ['message', 'disconnect'];
    if ((this.#process as unknown) !== process) names.push('exit');
    listen(this.#process, readSelection(names), { hear, isUncounted: () => true }, this.#listening);
    if (receiver.listens)
      this.#presence = presenceOn(this.#process.process ?? this.#process, this.#tag);
    // A sender on a process always listens, so the hello is notice enough.
    this.#presence?.join(noop);
    this.#peer.greet('hello');
    this.#updateKeepAlive();
    return this.#greeted.promise;
  }

  send(message: Message): void {
    if (this.#failure) throw bridgeError('NOT_SENT', this.#failure, message);
    const bytes = copying(message, serialize);
    assertFits(bytes.length, this.#receiver.maxBytes, message);
    if (this.#writing.isFull)
      throw bridgeError('OVERFLOW', 'the other process is not reading', message);
    const data = bytes.toString('base64');
    const size = { bytes: data.length, weight: data.length };
    this.#peer.send(new Parcel(message, data, size, this.#receiver.takeReceipt!(message)));
    this.#updateKeepAlive();
  }

  stayUntilReady(): void {
    this.#isReadyAwaited = true;
    this.#updateKeepAlive();
  }

  stopReceiving(): void {
    this.#presence?.leave(this.#notify);
    this.#presence = undefined;
  }

  async flush({ closing }: { closing: boolean }): Promise<void> {
    const giveUp = () => this.#giveUp('the other process made no link');
    if (closing) await this.#peer.settle(() => startTimer(CLOSING_GRACE_MS, giveUp));
    else if (this.#peer.isAwaited) await this.#peer.held.caughtUp();
    await this.#writing.caughtUp();
  }

  giveUp(): void {
    this.#giveUp('the link closed before the other process had taken it');
  }

  close(): void {
    this.#giveUp('the link was closed before the other process made one');
    this.#keepAlive(true);
    this.#listening.end();
  }

  #updateKeepAlive(): void {
    const { isAwaited, held } = this.#peer;
    const needsGreeting = isAwaited && (this.#isReadyAwaited || held.size > 0);
    if (!this.#listening.ended) this.#keepAlive(this.#receiver.listens || needsGreeting);
  }

  #post(envelope: Envelope, callback: (error: Error | null) => void): void {
    this.#process.send({ [this.#tag]: FORMAT, ...envelope }, callback);
  }

  #greet(greeting: Greeting, marks: Marks): void {
    const isFirst = greeting === 'hello' && this.#peer.isAwaited;
    this.#post({ greeting, ...marks }, (error) => {
      if (!error || !isFirst) return;
      this.#receiver.report(bridgeError('CONNECTION', GONE));
      this.#endWhenRead();
    });
  }

  readonly #notify = (notice: Notice): void => {
    if (!this.#failure) this.#post({ greeting: 'welcome', notice }, noop);
  };

  #write(parcel: Parcel<string>, marks: Marks): void {
    this.#writing.add(parcel);
    try {
      this.#post({ data: parcel.content, ...marks }, (error) => {
        if (!this.#writing.remove(parcel)) return;
        if (error) parcel.fail(this.#receiver, bridgeError('NOT_SENT', error, parcel));
        else this.#peer.markWritten(marks.number!, parcel);
      });
    } catch (error) {
      this.#writing.remove(parcel);
      throw error;
    }
  }

  #hear(value: unknown): void {
    const envelope: Envelope & Record<string, unknown> = Object(value);
    const { [this.#tag]: format, greeting, data, notice } = envelope;
    if (format === undefined) return;
    try {
      assertFormat(format);
      if (notice) return this.#hearNotice(notice);
      this.#presence?.note(envelope, !greeting, this.#notify);
      if (greeting) return this.#hearGreeting(greeting);
      if (typeof data !== 'string') throw bridgeError('MALFORMED', 'it has no data');
      const bytes = Buffer.from(data, 'base64');
      void this.#receiver.receive(decodeMessage(bytes, deserialize, this.#receiver.maxBytes));
    } catch (error) {
      this.#receiver.report(error);
    }
  }

  #hearNotice(notice: Notice): void {
    this.#peer.hearNotice(notice);
    this.#updateKeepAlive();
  }

  #hearGreeting(greeting: Greeting): void {
    this.#peer.hearGreeting(greeting);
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
    for (const parcel of this.#writing.takeAll())
      parcel.fail(this.#receiver, bridgeError('NOT_SENT', reason, parcel));
    this.#peer.giveUp(reason);
    this.#greeted.reject(bridgeError('CONNECTION', reason));
  }
}

export function processTransport(channel: unknown): OwnTransport {
  return new ProcessTransport(channel as Process);
}
