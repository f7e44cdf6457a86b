// The half of a link that sends: it hears the listed events on its emitter, and publishes.
import type { BridgeError, Message } from '../../types/bridge.js';
import type { EmitResult } from '../../types/features.js';
import type { Emit, EmitterState, Name, Subscriber } from '../../types/internal.js';
import { originOf, withdraw } from '../core/dispatch/delivery.js';
import { runAsync } from '../core/dispatch/start.js';
import { listen } from '../subscriptions/listen.js';
import { placeInIndex } from '../subscriptions/patterns/place.js';
import { isEmpty, selects } from '../subscriptions/selection.js';
import { planOnAny } from '../subscriptions/spy.js';
import { invalidType } from '../tools/errors.js';
import { Group } from '../tools/group.js';
import { isName } from '../tools/names.js';
import { promiseTry } from '../tools/values.js';
import { post } from './args/post.js';
import { asBridgeError, bridgeError, isUnsent } from './errors.js';
import { onEachRun } from './older-copies.js';
import { assertAwaitable, type LinkSettings } from './options.js';
import { Publishing, type PublishingLink } from './publishing.js';
import type { Relay } from './relay.js';
import type { OwnTransport, Receipt } from './transport.js';

const REMOVED = 'removeAllListeners() has ended the sending of this link';

export class Outlet implements Subscriber, PublishingLink {
  readonly kind = 'link';
  readonly observe = true;
  readonly label: string | undefined;
  readonly priority: number;
  readonly undecided = new Set<Publishing>();
  /** How many events the transport has taken, less those that it then gave up. */
  accepted = 0;
  readonly #emitter: EmitterState;
  readonly #relay: Relay;
  readonly #transport: OwnTransport;
  readonly #settings: LinkSettings;
  /** Ends with the link, or by `removeAllListeners()`. */
  readonly #subscription = new Group();
  readonly #whileOpen = new Group();
  /** The published event that the transport is being given just now. */
  #posting: { seq: number; from: string; publishing: Publishing } | undefined;

  constructor(
    emitter: EmitterState,
    relay: Relay,
    transport: OwnTransport,
    settings: LinkSettings,
  ) {
    this.label = settings.name;
    this.priority = settings.priority;
    this.#emitter = emitter;
    this.#relay = relay;
    this.#transport = transport;
    this.#settings = settings;
  }

  get isClosed(): boolean {
    return this.#whileOpen.ended;
  }

  sends(name: Name): boolean {
    return !this.#subscription.ended && selects(this.#settings.sent, name);
  }

  open(): void {
    const { sent } = this.#settings;
    if (isEmpty(sent)) return;
    listen(this.#emitter, { ...sent, place: placeInIndex }, this, this.#subscription);
    this.#subscription.keep(() => () => this.#watchAfterRemoval());
  }

  close(): void {
    this.#whileOpen.end();
    this.#subscription.end();
  }

  follow(emit: Emit): false {
    // A link is no listener of what came in by it.
    if (emit.state === 'begun' && !this.#relay.isFor(this, emit)) withdraw(emit, this);
    return false;
  }

  hear(event: Name, args: unknown[], emit: Emit | undefined): void {
    const publishing = this.#publishingOf(emit);
    if (publishing && !publishing.isWanted) return;
    const { name, maxBytes } = this.#settings;
    const message = this.#relay.messageFor(event, args, emit);
    if (name !== undefined) message.name = name;
    const outer = this.#posting;
    this.#posting = publishing && { seq: message.seq, from: message.from, publishing };
    publishing?.reachLink(message);
    this.accepted++;
    try {
      // An emit's listeners are fixed as it begins, so one that was under way still comes here.
      if (this.isClosed) throw bridgeError('NOT_SENT', 'the link closed first', message);
      post(this.#transport, message, maxBytes);
    } catch (failure) {
      const error = asBridgeError('NOT_SENT', failure, message);
      if (publishing) return publishing.fail(error);
      this.uncount();
      this.report(error);
    } finally {
      this.#posting = outer;
    }
  }

  takeReceipt({ from, seq }: Message): Receipt | undefined {
    const posting = this.#posting;
    if (posting?.seq !== seq || posting.from !== from) return undefined;
    this.#posting = undefined;
    return posting.publishing;
  }

  /** It throws, and emits nothing, where the event could not leave. */
  publish(name: unknown, args: unknown[]): Promise<EmitResult<unknown[]>> {
    if (!isName(name) || typeof name === 'symbol')
      throw invalidType('eventName', 'of type string', name);
    assertAwaitable(this.#emitter);
    const refuse = (reason: string) => bridgeError('NOT_SENT', reason, { event: name });
    if (!selects(this.#settings.sent, name))
      throw refuse('the link does not list it under events or send');
    if (this.isClosed) throw refuse('the link is closed');
    if (this.#subscription.ended) throw refuse(REMOVED);

    const publishing = new Publishing(this, name, this.#settings.publishTimeout);
    function follow(emit: Emit): false {
      originOf(emit).publishing = publishing;
      return false;
    }
    const plan = { ...planOnAny(this.#emitter, name), starter: { follow } };
    publishing.follow(promiseTry(() => runAsync(this.#emitter, name, args, plan)));
    return publishing.promise;
  }

  uncount(): void {
    this.accepted--;
  }

  report(error: BridgeError): void {
    this.#settings.report(error);
  }

  /** For what the transport reports, which may be an event that it had taken. */
  reportFromTransport(failure: unknown): void {
    const error = asBridgeError('CONNECTION', failure);
    if (isUnsent(error)) this.uncount();
    this.report(error);
  }

  /** Reports the events that the link would have sent, where `isMissed` says so, until the returned function is called. */
  reportUnsent(reason: string, isMissed: (name: Name) => boolean): () => void {
    return onEachRun(this.#emitter, (emit) => {
      const event = emit.name as string;
      if (selects(this.#settings.sent, event) && this.#relay.isFor(this, emit) && isMissed(event))
        this.report(bridgeError('NOT_SENT', reason, { event }));
    });
  }

  #publishingOf(emit: Emit | undefined): Publishing | undefined {
    const publishing = emit && (originOf(emit).publishing as Publishing | undefined);
    return publishing?.link === this ? publishing : undefined;
  }

  /** A teardown emits nothing more, so only the first event that is missed tells of the mistake. */
  #watchAfterRemoval(): void {
    const isFirst = () => {
      this.#whileOpen.drop(stop!);
      return true;
    };
    const stop = this.#whileOpen.keep(() => this.reportUnsent(REMOVED, isFirst));
  }
}
