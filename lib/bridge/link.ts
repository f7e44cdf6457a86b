// Joins one emitter to one transport.
import type { Link, LinkStatus, Message } from '../../types/bridge.js';
import type { Emit, EmitterState, Name, Subscriber } from '../../types/internal.js';
import { withdraw } from '../core/dispatch/delivery.js';
import { kAsyncDispose } from '../platform/dispose.js';
import { listen } from '../subscriptions/listen.js';
import { placeInIndex } from '../subscriptions/patterns/place.js';
import { isEmpty, selects } from '../subscriptions/selection.js';
import { Group } from '../tools/group.js';
import { deferred } from '../tools/progress.js';
import { noop, promiseTry } from '../tools/values.js';
import { restoreErrors } from './args/error-table.js';
import { post } from './args/post.js';
import { survey } from './args/survey.js';
import { asBridgeError, assertFits, bridgeError, isUnsent } from './errors.js';
import { Inbox } from './inbox.js';
import { isForLink, readMessage } from './message.js';
import { claimForLink } from './older-copies.js';
import type { LinkSettings } from './options.js';
import { type Relay, relayOf } from './relay.js';
import type { OwnReceiver, OwnTransport } from './transport.js';

class OpenLink implements Subscriber {
  readonly kind = 'link';
  readonly observe = true;
  readonly label: string | undefined;
  readonly priority: number;
  readonly ready: Promise<void>;
  readonly #transport: OwnTransport;
  readonly #settings: LinkSettings;
  readonly #relay: Relay;
  readonly #inbox: Inbox | undefined;
  /** Lasts until the listeners under way are done, since what they emit is still sent. */
  readonly #subscriptions = new Group();
  #state: 'connecting' | 'open' | 'closed' = 'connecting';
  #closing: Promise<void> | undefined;
  #accepted = 0;
  #received = 0;

  constructor(emitter: EmitterState, transport: OwnTransport, settings: LinkSettings) {
    const { sent, priority, concurrency } = settings;
    this.label = settings.name;
    this.priority = priority;
    this.#transport = transport;
    this.#settings = settings;
    this.#relay = relayOf(emitter);
    this.#inbox = concurrency ? new Inbox(emitter, concurrency) : undefined;
    this.#subscriptions.keep(() => claimForLink(emitter, settings));
    if (!isEmpty(sent))
      this.#subscriptions.keep(() => listen(emitter, { ...sent, place: placeInIndex }, this));
    this.#subscriptions.keep(() => this.#relay.join());
    this.ready = this.#open();
    // `onError` has been told, so a program need not await this.
    this.ready.catch(noop);
  }

  get status(): LinkStatus {
    const { pending = 0, isReconnecting } = this.#transport.status ?? {};
    return {
      state: this.#state === 'open' && isReconnecting ? 'reconnecting' : this.#state,
      sent: this.#accepted - pending,
      received: this.#received,
      pending: pending + (this.#inbox?.size ?? 0),
    };
  }

  follow(emit: Emit): false {
    // A link is no listener of what came in by it.
    if (emit.state === 'begun' && !this.#relay.isFor(this, emit)) withdraw(emit, this);
    return false;
  }

  hear(event: Name, args: unknown[], emit: Emit | undefined): void {
    const { name, maxBytes, report } = this.#settings;
    // An emit's listeners are fixed as it begins, so one that was under way still comes here.
    if (this.#subscriptions.ended)
      return report(bridgeError('NOT_SENT', 'the link closed first', event as string));
    const message = this.#relay.messageFor(event, args, emit);
    if (name !== undefined) message.name = name;
    try {
      post(this.#transport, message, maxBytes);
      this.#accepted++;
    } catch (error) {
      report(asBridgeError('NOT_SENT', error, message.event));
    }
  }

  flush(): Promise<unknown> {
    // A listener that is being waited for may flush its reply.
    if (this.#subscriptions.ended) return this.#closing!;
    return promiseTry(() => this.#transport.flush?.({ closing: false }));
  }

  close(): Promise<void> {
    if (this.#closing) return this.#closing;
    const closed = deferred();
    this.#state = 'closed';
    this.#closing = closed.promise;
    this.#shutDown().then(closed.resolve, closed.reject);
    return closed.promise;
  }

  async #open(): Promise<void> {
    const { sent, received, maxBytes, concurrency, report } = this.#settings;
    const receiver: OwnReceiver = {
      receive: (value) => this.#receive(value),
      report: (error) => this.#report(error),
      end: () => {
        void this.close();
      },
      listens: !isEmpty(received),
      sends: !isEmpty(sent),
      maxBytes,
      concurrency,
      name: this.#settings.name,
    };
    try {
      await this.#transport.open(receiver);
      if (!this.#closing) this.#state = 'open';
    } catch (cause) {
      const error = asBridgeError('CONNECTION', cause);
      if (!this.#closing) report(error);
      void this.close();
      throw error;
    }
  }

  #report(failure: unknown): void {
    const error = asBridgeError('CONNECTION', failure);
    if (isUnsent(error)) this.#accepted--;
    this.#settings.report(error);
  }

  #receive(value: unknown): Promise<unknown[]> | undefined {
    if (this.#closing || !isForLink(value)) return undefined;
    const message = this.#read(value);
    if (!message) return undefined;
    const onRejection = (error: unknown) =>
      this.#settings.report(bridgeError('LISTENER', error, message.event));
    const arrival = { message, link: this, isRelayed: !this.#transport.isShared, onRejection };
    if (this.#inbox) return this.#inbox.add(arrival, () => this.#admit(message));
    try {
      if (this.#admit(message)) this.#relay.deliver(arrival);
    } catch (error) {
      onRejection(error);
    }
    return undefined;
  }

  /** The message, if it is sound and meant for this link. */
  #read(value: { emitpipe: unknown }): Message | undefined {
    const { name, received, maxBytes, report } = this.#settings;
    try {
      const message = readMessage(value);
      if (message.name !== name || !selects(received, message.event)) return undefined;
      if (!this.#transport.serializes)
        assertFits(survey(message, maxBytes).bytes, maxBytes, message.event);
      restoreErrors(message);
      return message;
    } catch (error) {
      report(asBridgeError('MALFORMED', error));
      return undefined;
    }
  }

  /** What a group's member is given a second time is a second attempt, and no double. */
  #admit(message: Message): boolean {
    const isNew = this.#transport.isShared || this.#relay.admit(message);
    if (isNew) this.#received++;
    return isNew;
  }

  async #shutDown(): Promise<void> {
    const report = (error: unknown) => this.#report(error);
    this.#transport.stopReceiving?.();
    if (this.#inbox?.size) await this.#inbox.drain();
    this.#subscriptions.end();
    await promiseTry(() => this.#transport.flush?.({ closing: true })).catch(report);
    await promiseTry(() => this.#transport.close?.()).catch(report);
  }
}

export function openLink(
  emitter: EmitterState,
  transport: OwnTransport,
  settings: LinkSettings,
): Link {
  const link = new OpenLink(emitter, transport, settings);
  const close = () => link.close();
  return {
    get ready() {
      transport.stayUntilReady?.();
      return link.ready;
    },
    get status() {
      return link.status;
    },
    flush: () => link.flush().then(noop),
    close,
    [kAsyncDispose]: close,
  } as Link;
}
