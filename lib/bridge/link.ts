// Joins one emitter to one transport.
import type { Link, LinkStatus } from '../../types/bridge.js';
import type { EmitterState } from '../../types/internal.js';
import { kAsyncDispose } from '../platform/dispose.js';
import { isEmpty } from '../subscriptions/selection.js';
import { Group } from '../tools/group.js';
import { noop, promiseTry } from '../tools/values.js';
import { Closing } from './closing.js';
import { asBridgeError } from './errors.js';
import { Inlet } from './inlet.js';
import { claimForLink } from './older-copies.js';
import { type LinkSettings, readCloseTimeout } from './options.js';
import { Outlet } from './outlet.js';
import { relayOf } from './relay.js';
import { type Siblings, siblingsOf } from './siblings.js';
import type { OwnReceiver, OwnTransport } from './transport.js';

class OpenLink {
  readonly ready: Promise<void>;
  readonly outlet: Outlet;
  readonly #inlet: Inlet;
  readonly #transport: OwnTransport;
  readonly #settings: LinkSettings;
  readonly #siblings: Siblings;
  /** Lasts until the listeners under way are done, since what they emit is still sent. */
  readonly #onEmitter = new Group();
  #isOpen = false;
  #hasChannelEnded = false;
  #closing: Closing | undefined;

  constructor(emitter: EmitterState, transport: OwnTransport, settings: LinkSettings) {
    const relay = relayOf(emitter);
    this.#transport = transport;
    this.#settings = settings;
    this.#siblings = siblingsOf(emitter);
    this.outlet = new Outlet(emitter, relay, transport, settings);
    this.#inlet = new Inlet(emitter, this.outlet, transport, settings);
    this.#onEmitter.keep(() => claimForLink(emitter, settings));
    this.outlet.open();
    this.#siblings.outlets.add(this.outlet);
    this.#onEmitter.keep(() => relay.join());
    this.ready = this.#open(emitter);
    // `onError` has been told, so a program need not await this.
    this.ready.catch(noop);
  }

  get status(): LinkStatus {
    const { pending = 0, isReconnecting } = this.#transport.status ?? {};
    return {
      state: this.#stateFor(isReconnecting),
      sent: this.outlet.accepted - pending,
      received: this.#inlet.received,
      pending: pending + (this.#inlet.inbox?.size ?? 0),
    };
  }

  flush(): Promise<unknown> {
    // A listener that is being waited for may flush its reply.
    if (this.outlet.isClosed) return this.#closing!.promise;
    return promiseTry(() => this.#transport.flush?.({ closing: false }));
  }

  close(timeout: number): Promise<void> {
    const isFirst = !this.#closing;
    const sendsForOthers = !this.#hasChannelEnded && !isEmpty(this.#settings.sent);
    this.#inlet.isClosed = true;
    this.#closing ??= new Closing({
      transport: this.#transport,
      inbox: this.#inlet.inbox,
      outlet: this.outlet,
      siblings: this.#siblings,
      sendsForOthers,
      stopSending: () => this.#stopSending(sendsForOthers),
    });
    this.#closing.limitTo(timeout);
    if (isFirst) this.#closing.begin();
    return this.#closing.promise;
  }

  #stateFor(isReconnecting: boolean | undefined): LinkStatus['state'] {
    if (this.#closing) return 'closed';
    if (!this.#isOpen) return 'connecting';
    return isReconnecting ? 'reconnecting' : 'open';
  }

  async #open(emitter: EmitterState): Promise<void> {
    const { sent, received, maxBytes, concurrency, name, report } = this.#settings;
    const receiver: OwnReceiver = {
      receive: (value) => this.#inlet.receive(value),
      receiveAttempt: (message, attempt) => this.#inlet.receive(message, { attempt }),
      receiveLetter: (message) => this.#inlet.receive(message, { isLetter: true }),
      takeReceipt: (message) => this.outlet.takeReceipt(message),
      report: (error) => this.outlet.reportFromTransport(error),
      end: () => this.#endWithChannel(),
      route: { emitter, sent, received },
      listens: !isEmpty(received),
      sends: !isEmpty(sent),
      maxBytes,
      concurrency,
      name,
    };
    try {
      await this.#transport.open(receiver);
      this.#isOpen = true;
    } catch (cause) {
      const error = asBridgeError('CONNECTION', cause);
      if (!this.#closing) report(error);
      this.#endWithChannel();
      throw error;
    }
  }

  #endWithChannel(): void {
    this.#hasChannelEnded = true;
    void this.close(Infinity);
  }

  #stopSending(keepsVigil: boolean): void {
    this.outlet.close();
    this.#siblings.outlets.delete(this.outlet);
    this.#onEmitter.end();
    if (keepsVigil) this.#siblings.keepVigil(this.outlet, this.#settings.sent);
  }
}

export function openLink(
  emitter: EmitterState,
  transport: OwnTransport,
  settings: LinkSettings,
): Link {
  const link = new OpenLink(emitter, transport, settings);

  // It has no `length`, by which a test runner would take it for a hook that wants `done`.
  function close(...given: unknown[]): Promise<void> {
    try {
      return link.close(readCloseTimeout(given));
    } catch (error) {
      return Promise.reject(error);
    }
  }

  return {
    get ready() {
      transport.stayUntilReady?.();
      return link.ready;
    },
    get status() {
      return link.status;
    },
    publish: (name: unknown, ...args: unknown[]) =>
      promiseTry(() => link.outlet.publish(name, args)),
    flush: () => link.flush().then(noop),
    close,
    [kAsyncDispose]: close,
  } as Link;
}
