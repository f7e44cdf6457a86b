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
import { type Entrance, type Occasion, Reception } from './reception.js';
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
    this.#entrance = { link: outlet, isShared: !!transport.isShared, report: settings.report };
    const admit = (reception: Reception) => this.#admit(reception);
    if (settings.concurrency) this.inbox = new Inbox(emitter, settings, siblingsOf(emitter), admit);
  }

  receive(value: unknown, occasion?: Occasion): Hearing {
    if (this.isClosed || !isForLink(value)) return undefined;
    let message: Message | undefined;
    try {
      message = readMessage(value);
      if (!this.#isListed(message)) return undefined;
      this.#unpack(message);
    } catch (cause) {
      const error = asBridgeError('MALFORMED', cause, message);
      this.#settings.report(error);
      return this.inbox && Promise.resolve([error]);
    }
    return this.#hear(new Reception(message, this.#entrance, occasion));
  }

  #hear(reception: Reception): Hearing {
    if (this.inbox) return this.inbox.add(reception);
    try {
      if (this.#admit(reception)) this.#relay.deliver(reception);
    } catch (error) {
      reception.onRejection(error);
    }
    return undefined;
  }

  #isListed({ name, event }: Message): boolean {
    return name === this.#settings.name && selects(this.#settings.received, event);
  }

  #unpack(message: Message): void {
    const { maxBytes } = this.#settings;
    if (!this.#transport.serializes) assertFits(survey(message, maxBytes).bytes, maxBytes, message);
    restoreErrors(message);
  }

  /** What a group's member is given a second time is a second attempt, and no double. */
  #admit(reception: Reception): boolean {
    const isNew = reception.isShared || this.#relay.admit(reception.message);
    if (!isNew && !reception.isLetter) return false;
    // Passed on, a letter that has been here before could fail and come back for ever.
    if (!isNew) reception.isRelayed = false;
    this.received++;
    return true;
  }
}
