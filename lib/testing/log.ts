import type { Name } from '../../types/internal.js';
import { show } from '../platform/inspect.js';
import { keyOf } from '../subscriptions/arguments.js';

export interface Logged {
  event: Name;
  args: unknown[];
}

/** The events of one name. */
interface Track {
  slots: { logged: Logged | undefined; serial: number }[];
  /** How many of the first slots are taken. A search starts past them, so taking all is linear. */
  start: number;
  /** Called for each new event: first those that only watch, then those that may take it. */
  watchers: Set<() => void>;
  takers: Set<() => void>;
}

/** How many events a failure lists. */
const LISTED = 20;

export function showEvent({ event, args }: Logged): string {
  return `${show(event)} ${show(args)}`;
}

/** The events that a recorder has seen, and which of them `next` has taken. */
export class Log {
  readonly events: Logged[] = [];
  readonly #taken = new WeakSet<Logged>();
  readonly #tracks = new Map<Name, Track>();
  #serial = 0;
  #knownLength = 0;

  add(logged: Logged): void {
    this.#forgetRemoved();
    const { slots, watchers, takers } = this.#trackOf(logged.event);
    this.#knownLength = this.events.push(logged);
    slots.push({ logged, serial: this.#serial });
    this.#serial++;
    for (const watcher of watchers) watcher();
    for (const taker of takers) {
      if (this.#taken.has(logged)) break;
      taker();
    }
  }

  /** Marks an event as taken. Returns `false` if it was already. */
  take(logged: Logged): boolean {
    const wasUntaken = !this.#taken.has(logged);
    this.#taken.add(logged);
    return wasUntaken;
  }

  /** Calls `callback` after each event of a name, until the returned function is called. */
  follow(name: Name, role: 'watchers' | 'takers', callback: () => void): () => void {
    const callbacks = this.#trackOf(name)[role];
    callbacks.add(callback);
    return () => callbacks.delete(callback);
  }

  /** Returns a function that gives the untaken events of these names, one per call, oldest first. */
  search(names: Name[]): () => Logged | undefined {
    this.#forgetRemoved();
    const cursors = names.map((name) => ({ track: this.#trackOf(name), index: 0 }));
    return () => {
      for (const cursor of cursors) {
        const { track } = cursor;
        track.start = this.#skipTaken(track, track.start);
        cursor.index = this.#skipTaken(track, Math.max(cursor.index, track.start));
      }
      const serialAt = ({ track, index }: (typeof cursors)[0]) =>
        track.slots[index]?.serial ?? Infinity;
      const oldest = cursors.reduce((one, other) =>
        serialAt(other) < serialAt(one) ? other : one,
      );
      const slot = oldest.track.slots[oldest.index];
      if (slot) oldest.index++;
      return slot?.logged;
    };
  }

  /** The latest events, a line each, for a failure's message. */
  summary(): string {
    const { length } = this.events;
    if (!length) return 'No events were seen.';
    const lines = this.events
      .slice(-LISTED)
      .map((logged) => `  ${showEvent(logged)}${this.#taken.has(logged) ? ' (taken)' : ''}`);
    const heading =
      length > LISTED ? `Seen instead, the last ${LISTED} of ${length}:` : 'Seen instead:';
    return [heading, ...lines].join('\n');
  }

  #trackOf(name: Name): Track {
    const key = keyOf(name);
    if (!this.#tracks.has(key)) {
      this.#tracks.set(key, { slots: [], start: 0, watchers: new Set(), takers: new Set() });
    }
    return this.#tracks.get(key)!;
  }

  #skipTaken({ slots }: Track, index: number): number {
    const isGone = (logged: Logged | undefined) => !logged || this.#taken.has(logged);
    while (index < slots.length && isGone(slots[index].logged)) index++;
    return index;
  }

  /** Users may empty `events`, or take some out. */
  #forgetRemoved(): void {
    if (this.events.length === this.#knownLength) return;
    this.#knownLength = this.events.length;
    const kept = new Set(this.events);
    for (const { slots } of this.#tracks.values()) {
      for (const slot of slots) if (!kept.has(slot.logged!)) slot.logged = undefined;
    }
  }
}
