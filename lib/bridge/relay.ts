// What the links of one emitter share, so that they pass each other's events on and none goes round.
import type { Message } from '../../types/bridge.js';
import type { Emit, EmitterState, Name } from '../../types/internal.js';
import type { Run, RunClass } from '../core/dispatch/run.js';
import { SyncRun } from '../core/dispatch/sync-run.js';
import { isOurMethod } from '../core/listeners/brand.js';
import { openRunOnAny } from '../subscriptions/spy.js';
import { randomId } from '../tools/random-id.js';
import { type Arrival, Arrivals, originOf, type Stamp } from './arrivals.js';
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
      if (--this.#links) return;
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
    if (isOurMethod(this.#emitter.emit)) this.open(SyncRun, arrival).finish();
    else this.#arrivals.emitThroughOverride(arrival);
  }

  open<Kind extends Run>(Class: RunClass<Kind>, arrival: Arrival): Kind {
    const { event, args } = arrival.message;
    const run = openRunOnAny(Class, this.#emitter, event, args);
    this.#arrivals.claim(run, arrival);
    return run;
  }

  /** Asked as an emit begins, before a listener could start another. */
  isFor(link: object, emit: Emit): boolean {
    const arrival = this.#arrivals.behind(emit);
    return !arrival || (arrival.isRelayed && arrival.link !== link);
  }

  /** An emitter of emitpipe 1.1 gives no `emit` for its own events. */
  messageFor(event: Name, args: unknown[], emit = {} as Emit): Message {
    const origin = originOf(emit);
    const { from, seq, via } = (origin.stamp ??= this.#stampFor(origin.arrival?.message));
    const message: Message = { emitpipe: FORMAT, from, seq, event: event as string, args };
    if (via) message.via = via;
    return message;
  }

  #stampFor(received: Message | undefined): Stamp {
    if (!received) return { from: this.#id, seq: ++this.#sent };
    return { from: received.from, seq: received.seq, via: [...(received.via ?? []), this.#id] };
  }
}

/** Copies of the package share this too, or their links on one emitter would feed each other. */
const kRelays = Symbol.for('emitpipe.relays.1');

export function relayOf(emitter: EmitterState): Relay {
  if (!(kRelays in globalThis))
    Object.defineProperty(globalThis, kRelays, { value: new WeakMap() });
  const relays: WeakMap<object, Relay> = Reflect.get(globalThis, kRelays);
  if (!relays.has(emitter)) relays.set(emitter, new Relay(emitter));
  return relays.get(emitter)!;
}
