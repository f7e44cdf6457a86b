// What the links of one emitter share, so that they pass each other's events on and none goes round.
import type { Message } from '../../types/bridge.js';
import type { Arrival, Emit, EmitterState, Name, Stamp } from '../../types/internal.js';
import { openForOlderLink, originOf, planToDeliver } from '../core/dispatch/delivery.js';
import { runSync } from '../core/dispatch/start.js';
import { isOurMethod } from '../core/listeners/brand.js';
import { planOnAny } from '../subscriptions/spy.js';
import { randomId } from '../tools/random-id.js';
import { sharedMap } from '../tools/shared-map.js';
import { Arrivals } from './arrivals.js';
import { FORMAT } from './message.js';
import { Seen } from './seen.js';

export class Relay {
  readonly #id = randomId();
  readonly #emitter: EmitterState;
  readonly #arrivals: Arrivals;
  #sent = 0;
  #links = 0;
  #seen = new Seen();

  constructor(emitter: EmitterState) {
    this.#emitter = emitter;
    this.#arrivals = new Arrivals(emitter);
  }

  /** Counts a link, until the returned function is called. */
  join(): () => void {
    this.#links++;
    return () => {
      this.#links--;
      if (this.#links) return;
      this.#seen = new Seen();
      this.#arrivals.forget();
    };
  }

  /** Notes an event, and returns whether it has yet to be here. */
  admit({ from, seq, via }: Message): boolean {
    return from !== this.#id && !via?.includes(this.#id) && this.#seen.add(from, seq);
  }

  /** Emits a received event as `emit` does. */
  deliver(arrival: Arrival): void {
    const { event, args } = arrival.message;
    if (!isOurMethod(this.#emitter.emit)) this.#arrivals.emitThroughOverride(arrival);
    else
      runSync(this.#emitter, event, args, planToDeliver(arrival, planOnAny(this.#emitter, event)));
  }

  /** Only a link of emitpipe 1.2 calls this. */
  open(kind: unknown, arrival: Arrival): Emit {
    const plan = planOnAny(this.#emitter, arrival.message.event);
    return openForOlderLink(kind, this.#emitter, arrival, plan);
  }

  /** Asked as an emit begins, before a listener could start another. */
  isFor(link: object, emit: Emit): boolean {
    const arrival = this.#arrivals.behind(emit);
    return !arrival || (arrival.isRelayed && arrival.link !== link);
  }

  /** An emitter of emitpipe 1.1 gives no `emit` for its own events. */
  messageFor(event: Name, args: unknown[], emit = {} as Emit): Message {
    const origin = originOf(emit);
    origin.stamp ??= this.#stampFor(origin.arrival?.message);
    const { from, seq, via } = origin.stamp;
    const message: Message = { emitpipe: FORMAT, from, seq, event: event as string, args };
    if (via) message.via = via;
    return message;
  }

  #stampFor(received: Message | undefined): Stamp {
    if (received)
      return { from: received.from, seq: received.seq, via: [...(received.via ?? []), this.#id] };
    this.#sent++;
    return { from: this.#id, seq: this.#sent };
  }
}

/** Copies of the package share this too, or their links on one emitter would feed each other. */
const kRelays = Symbol.for('emitpipe.relays.1');

export function relayOf(emitter: EmitterState): Relay {
  const relays = sharedMap<Relay>(kRelays);
  if (!relays.has(emitter)) relays.set(emitter, new Relay(emitter));
  return relays.get(emitter)!;
}
