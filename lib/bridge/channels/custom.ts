// Gives a user's transport, or that of emitpipe/redis, the promises that every channel keeps.
import type { Message, Transport } from '../../../types/bridge.js';
import { deferred } from '../../tools/deferred.js';
import { invalidValue } from '../../tools/errors.js';
import { isThenable } from '../../tools/values.js';
import { cloneMessage } from '../args/with-errors.js';
import { asBridgeError, bridgeError, copying } from '../errors.js';
import type { Size } from '../load.js';
import { Outbox, Parcel } from '../outbox.js';
import { kOwnTransport, type OwnReceiver, type OwnTransport } from '../transport.js';
import { Confirmations } from './confirmations.js';

const inUse = new WeakSet<Transport>();

export class CustomTransport implements OwnTransport {
  readonly isShared: boolean | undefined;
  readonly encode: OwnTransport['encode'];
  readonly #transport: Transport;
  /** A user's transport may have members of our names for its own ends. */
  readonly #own: OwnTransport | undefined;
  /** The sends whose promises have yet to settle. */
  readonly #sending = new Outbox<undefined>();
  readonly #confirmations: Confirmations;
  readonly #givenUp = deferred();
  #receiver!: OwnReceiver;

  constructor(transport: Transport) {
    if (inUse.has(transport))
      throw invalidValue('channel', 'is a transport that another link is using');
    this.#transport = transport;
    this.#own = kOwnTransport in transport ? transport : undefined;
    this.#confirmations = new Confirmations(transport);
    this.isShared = this.#own?.isShared;
    this.encode = this.#own?.encode;
  }

  get serializes(): boolean {
    return !!this.#transport.serializes;
  }

  get status() {
    return this.#own?.status ?? { pending: this.#sending.size };
  }

  open(receiver: OwnReceiver): unknown {
    inUse.add(this.#transport);
    this.#receiver = receiver;
    const opening = this.#transport.open({
      ...receiver,
      report: (error) => {
        this.#confirmations.noteFailure(error);
        receiver.report(error);
      },
      end: () => {
        this.#confirmations.noteEnd();
        receiver.end();
      },
    });
    // A thenable is to be started once.
    const opened = isThenable(opening) ? Promise.resolve(opening) : undefined;
    this.#confirmations.awaitOpening(opened);
    return opened;
  }

  send(message: Message, size: Size): void {
    if (this.#sending.isFull)
      throw bridgeError('OVERFLOW', 'the transport has not finished its sends', message);
    const copy = this.serializes ? message : copying(message, cloneMessage);
    const mark = this.#confirmations.mark();
    const result = this.#transport.send(copy);
    // Ours has taken the receipt by now, also from behind a user's wrapper.
    const receipt = this.#receiver.takeReceipt!(message);
    if (!receipt && !isThenable(result)) return;
    const parcel = new Parcel(message, undefined, size, receipt);
    const sent = isThenable(result) ? this.#track(parcel, result) : undefined;
    if (receipt) this.#confirmations.add(parcel, mark, sent);
  }

  stopReceiving(): void {
    this.#own?.stopReceiving?.();
  }

  flush(options: { closing: boolean }): Promise<unknown> {
    const sent = this.#sending.caughtUp();
    if (!options.closing) return Promise.all([sent, this.#transport.flush?.(options)]);
    const flush = () => this.#untilGivenUp(this.#transport.flush?.(options), 'flush');
    return this.#confirmations.flushForClosing(flush, sent);
  }

  close(): unknown {
    inUse.delete(this.#transport);
    return this.#untilGivenUp(this.#transport.close?.(), 'close');
  }

  giveUp(): void {
    const reason = 'the link closed before the transport had finished its send';
    for (const parcel of this.#sending.takeAll())
      parcel.fail(this.#receiver, bridgeError('NOT_SENT', reason, parcel));
    if (this.#own?.giveUp) this.#own.giveUp();
    else this.#givenUp.resolve();
  }

  #track(parcel: Parcel<undefined>, result: PromiseLike<unknown>): Promise<unknown> {
    this.#sending.add(parcel);
    return Promise.resolve(result).then(
      () => this.#sending.remove(parcel),
      (error) => {
        if (this.#sending.remove(parcel))
          parcel.fail(this.#receiver, asBridgeError('NOT_SENT', error, parcel));
      },
    );
  }

  #untilGivenUp(result: unknown, method: string): unknown {
    if (!isThenable(result)) return undefined;
    const tooLate = this.#givenUp.promise.then(() => {
      throw bridgeError('CONNECTION', `the transport's ${method} had not finished by the timeout`);
    });
    return Promise.race([result, tooLate]);
  }
}
