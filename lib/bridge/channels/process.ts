// A process's IPC channel. It may be JSON, and one end cannot tell, so a message goes as text.
import { deserialize, serialize } from 'node:v8';
import type { Message, Receiver, Transport } from '../../../types/bridge.js';
import type { AnyEmitter, Name } from '../../../types/internal.js';
import { listen } from '../../subscriptions/listen.js';
import { readSelection } from '../../subscriptions/selection.js';
import { Group } from '../../tools/group.js';
import { startTimer } from '../../tools/timer.js';
import { noop } from '../../tools/values.js';
import { asBridgeError, assertFits, bridgeError, copying } from '../errors.js';
import { CLOSING_GRACE_MS, MAX_PENDING_BYTES } from '../limits.js';
import { assertFormat, FORMAT, isForLink, receiveBytes } from '../message.js';
import { deferred, Progress } from '../progress.js';

interface Process extends AnyEmitter {
  send(message: object, callback: (error: Error | null) => void): unknown;
}

/** A cluster's worker drops what comes before its link is made, so each end waits for a greeting. */
interface Envelope {
  emitpipe: number;
  greeting?: 'hello' | 'welcome';
  data?: string;
}

interface Waiting {
  event: Message['event'];
  data: string;
}

class ProcessTransport implements Transport {
  readonly #process: Process;
  readonly #listening = new Group();
  readonly #progress = new Progress();
  readonly #greeted = deferred();
  #receiver!: Receiver;
  /** What waits for the greeting, until that has come. */
  #held: Waiting[] | undefined = [];
  #waitingBytes = 0;

  constructor(process: Process) {
    this.#process = process;
  }

  open(receiver: Receiver): Promise<void> {
    this.#receiver = receiver;
    const end = () => {
      this.#giveUp('the other process has gone');
      receiver.end();
    };
    const hear = (name: Name, [value]: unknown[]) =>
      name === 'message' ? this.#hear(value) : end();
    const events = readSelection(['message', 'disconnect']);
    listen(this.#process, events, { hear, isUncounted: () => true }, this.#listening);
    this.#process.send({ emitpipe: FORMAT, greeting: 'hello' }, (error) => error && end());
    return this.#greeted.promise;
  }

  send(message: Message): void {
    const { event } = message;
    const bytes = copying(message, serialize);
    assertFits(bytes.length, this.#receiver.maxBytes, event);
    if (this.#waitingBytes > MAX_PENDING_BYTES)
      throw bridgeError('OVERFLOW', 'the other process is not reading', event);
    const waiting = { event, data: bytes.toString('base64') };
    this.#waitingBytes += waiting.data.length;
    this.#progress.start();
    if (this.#held) this.#held.push(waiting);
    else this.#write(waiting);
  }

  async flush({ closing }: { closing: boolean }): Promise<void> {
    const giveUp = () => this.#giveUp('the other process made no link');
    const cancel = closing && this.#held ? startTimer(CLOSING_GRACE_MS, giveUp) : noop;
    await this.#progress.caughtUp().finally(cancel);
  }

  close(): void {
    this.#listening.end();
    this.#giveUp('the link was closed before the other process made one');
  }

  #write({ event, data }: Waiting): void {
    this.#process.send({ emitpipe: FORMAT, data }, (error) => {
      if (error) this.#receiver.report(bridgeError('NOT_SENT', error, event));
      this.#waitingBytes -= data.length;
      this.#progress.finish(1);
    });
  }

  #hear(value: unknown): void {
    if (!isForLink(value)) return;
    const { emitpipe, greeting, data } = value as Envelope;
    try {
      assertFormat(emitpipe);
      if (greeting) return this.#greet(greeting);
      receiveBytes(this.#receiver, Buffer.from(data!, 'base64'), deserialize);
    } catch (error) {
      this.#receiver.report(asBridgeError('MALFORMED', error));
    }
  }

  #greet(greeting: Envelope['greeting']): void {
    if (greeting === 'hello') this.#process.send({ emitpipe: FORMAT, greeting: 'welcome' }, noop);
    const held = this.#held ?? [];
    this.#held = undefined;
    for (const waiting of held) this.#write(waiting);
    this.#greeted.resolve();
  }

  #giveUp(reason: string): void {
    const held = this.#held?.splice(0) ?? [];
    for (const { event } of held) this.#receiver.report(bridgeError('NOT_SENT', reason, event));
    this.#progress.finish(held.length);
    this.#greeted.reject(bridgeError('CONNECTION', reason));
  }
}

export function processTransport(channel: unknown): Transport {
  return new ProcessTransport(channel as Process);
}
