// What the links of one emitter share, so that they relay each other's events and none goes round.
import type { Message } from '../../types/bridge.js';
import type { EmitterState, Name } from '../../types/internal.js';
import { FORMAT } from './message.js';
import { Seen } from './seen.js';

/** One emit. Its stamp is given when it first leaves, and is the same on every link. */
export interface Crossing {
  stamp: Pick<Message, 'from' | 'seq'> | undefined;
  /** The link that it came in by. */
  cameBy: object | undefined;
}

export function randomId(): string {
  return btoa(String.fromCharCode(...crypto.getRandomValues(new Uint8Array(9))));
}

export class Station {
  readonly #id = randomId();
  readonly #emitter: EmitterState;
  #sent = 0;
  #links = 0;
  #seen = new Seen();
  /** A received event whose emit has yet to start. */
  #arriving: { message: Message; link: object } | undefined;
  #latest: [emit: object, crossing: Crossing] | undefined;

  constructor(emitter: EmitterState) {
    this.#emitter = emitter;
  }

  /** Counts a link, until the returned function is called. */
  join(): () => void {
    this.#links++;
    return () => {
      if (--this.#links) return;
      this.#seen = new Seen();
      this.#latest = undefined;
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
  crossingOf(name: Name, emit: object): Crossing {
    if (this.#latest?.[0] !== emit) {
      const arriving = this.#arriving?.message.event === name ? this.#arriving : undefined;
      if (arriving) this.#arriving = undefined;
      this.#latest = [emit, { stamp: arriving?.message, cameBy: arriving?.link }];
    }
    return this.#latest[1];
  }

  messageFor(crossing: Crossing, event: Name, args: unknown[]): Message {
    const { from, seq } = (crossing.stamp ??= { from: this.#id, seq: ++this.#sent });
    return { emitpipe: FORMAT, from, seq, event: event as string, args };
  }
}

/** Copies of the package share this too, or their links on one emitter would feed each other. */
const kStations = Symbol.for('emitpipe.stations.1');

export function stationOf(emitter: EmitterState): Station {
  if (!(kStations in globalThis))
    Object.defineProperty(globalThis, kStations, { value: new WeakMap() });
  const stations: WeakMap<object, Station> = Reflect.get(globalThis, kStations);
  if (!stations.has(emitter)) stations.set(emitter, new Station(emitter));
  return stations.get(emitter)!;
}
