// The half of a link that receives: it reads what the transport gives it, and emits what is listed.
import type { Message } from '../../types/bridge.js';
import type { EmitterState } from '../../types/internal.js';
import { selects } from '../subscriptions/selection.js';
import { restoreErrors } from './args/error-table.js';
import { survey } from './args/survey.js';
import { asBridgeError, assertFits } from './errors.js';
import { Inbox } from './inbox.js';
import { isForLink, readMessage } from './message.js';
import type { LinkSettings } from './options.js';
import { type Entrance, Reception } from './reception.js';
import { type Relay, relayOf } from './relay.js';
import { siblingsOf } from './siblings.js';
import type { Hearing, OwnTransport } from './transport.js';

export class Inlet {
  /** Only with `concurrency`. */
  readonly inbox: Inbox | undefined;
  /** How many events it has emitted. */
  received = 0;
  isClosed = false;
  readonly #relay: Relay;
  readonly #transport: OwnTransport;
  readonly #settings: LinkSettings;
  readonly #entrance: Entrance;

  /** `outlet` is the other half, which must not send back what comes in here. */
  constructor(
    emitter: EmitterState,
    outlet: object,
    transport: OwnTransport,
    settings: LinkSettings,
  ) {
    this.#relay = relayOf(emitter);
    this.#transport = transport;
    this.#settings = settings;
    this.#entrance = { link: outlet, isRelayed: !transport.isShared, report: settings.report };
    const admit = (reception: Reception) => this.#admit(reception);
    if (settings.concurrency) this.inbox = new Inbox(emitter, settings, siblingsOf(emitter), admit);
  }

  receive(value: unknown, attempt: number): Hearing {
    if (this.isClosed || !isForLink(value)) return undefined;
    const message = this.#read(value);
    if (!message) return undefined;
    const reception = new Reception(message, this.#entrance, attempt);
    if (this.inbox) return this.inbox.add(reception);
    try {
      if (this.#admit(reception)) this.#relay.deliver(reception);
    } catch (error) {
      reception.onRejection(error);
    }
    return undefined;
  }

  /** The message, if it is sound and meant for this link. */
  #read(value: { emitpipe: unknown }): Message | undefined {
    const { name, received, maxBytes, report } = this.#settings;
    let message: Message | undefined;
    try {
      message = readMessage(value);
      if (message.name !== name || !selects(received, message.event)) return undefined;
      if (!this.#transport.serializes)
        assertFits(survey(message, maxBytes).bytes, maxBytes, message);
      restoreErrors(message);
      return message;
    } catch (error) {
      report(asBridgeError('MALFORMED', error, message));
      return undefined;
    }
  }

  /** What a group's member is given a second time is a second attempt, and no double. */
  #admit({ message }: Reception): boolean {
    const isNew = this.#transport.isShared || this.#relay.admit(message);
    if (isNew) this.received++;
    return isNew;
  }
}
