// What the links of one emitter share, so that they relay each other's events and none goes round.
import type { Message } from '../../types/bridge.js';
import type { Emit, EmitterState, Name } from '../../types/internal.js';
import { FORMAT } from './message.js';
import { Seen } from './seen.js';

/** One emit. Its stamp is given when it first leaves, and is the same on every link. */
export interface Route {
  stamp: Pick<Message, 'from' | 'seq'> | undefined;
  /** The link that it came in by. */
  cameBy: object | undefined;
}

export function randomId(): string {
  return btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(9))));
}

export class Relay {
  readonly #id = randomId();
  readonly #emitter: EmitterState;
  #sent = 0;
  #links = 0;
  #seen = new Seen();
  /** A received event whose emit has yet to start. */
  #arriving: { message: Message; link: object } | undefined;
  readonly #routes = new WeakMap<Emit, Route>();

  constructor(emitter: EmitterState) {
    this.#emitter = emitter;
  }

  /** Counts a link, until the returned function is called. */
  join(): () => void {
    this.#links++;
    return () => {
      if (!--this.#links) this.#seen = new Seen();
    };
  }

  /** Emits a received event, unless it is our own or has come before. */
  deliver(message: Message, link: object): void {
    if (message.from === this.#id || !this.#seen.add(message.from, message.seq)) return;
    this.#arriving = { message, link };
    try {
      this.#emitter.emit(message.event, ...message.args);
    } finally {
      this.#arriving = undefined;
    }
  }

  /** Each link asks as an emit starts, before any listener could start another. */
  routeOf(emit: Emit): Route {
    if (!this.#routes.has(emit)) {
      const arriving = this.#arriving?.message.event === emit.name ? this.#arriving : undefined;
      if (arriving) this.#arriving = undefined;
      this.#routes.set(emit, { stamp: arriving?.message, cameBy: arriving?.link });
    }
    return this.#routes.get(emit)!;
  }

  messageFor(route: Route, event: Name, args: unknown[]): Message {
    const { from, seq } = (route.stamp ??= { from: this.#id, seq: ++this.#sent });
    return { emitpipe: FORMAT, from, seq, event: event as string, args };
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
