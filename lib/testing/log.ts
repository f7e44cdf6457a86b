import type { EmitResult } from '../../types/features.js';
import type { Name, Selection } from '../../types/internal.js';
import { showInFull } from '../platform/inspect.js';
import { keyOf } from '../subscriptions/arguments.js';
import { selects } from '../subscriptions/selection.js';

export interface Logged {
  event: Name;
  args: unknown[];
  result?: EmitResult<unknown[]>;
}

interface LogSlot {
  logged: Logged | undefined;
  serial: number;
}

/** The events of one name, or of all. */
interface Track {
  slots: LogSlot[];
  /** How many of the first slots are taken. A search starts past them, so taking all is linear. */
  start: number;
  /** Called for each new event: first those that only watch, then those that may take it. */
  watchers: Set<() => void>;
  takers: Set<() => void>;
}

/** How far a search has got in a track. The slots are replaced when the log is cleared. */
interface Cursor {
  track: Track;
  slots: LogSlot[];
  index: number;
}

/** How many events a failure lists. */
export const LISTED = 20;

export function showEvent({ event, args }: Logged): string {
  return `${showInFull(event)} ${showInFull(args)}`;
}

function createTrack(): Track {
  return { slots: [], start: 0, watchers: new Set(), takers: new Set() };
}

/** The events that a recorder has seen, and which of them have been taken. */
export class Log {
  readonly events: Logged[] = [];
  readonly #taken = new WeakSet<Logged>();
  readonly #everything = createTrack();
  readonly #tracks = new Map<Name, Track>();
  #serial = 0;
  #knownLength = 0;

  add(logged: Logged): void {
    this.#forgetRemoved();
    const track = this.#trackOf(logged.event);
    const slot = { logged, serial: this.#serial };
    this.#serial++;
    this.#knownLength = this.events.push(logged);
    track.slots.push(slot);
    this.#everything.slots.push(slot);
    for (const watcher of this.#everything.watchers) watcher();
    for (const watcher of track.watchers) watcher();
    for (const taker of track.takers) {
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

  clear(): void {
    this.events.length = 0;
    this.#knownLength = 0;
    for (const track of [this.#everything, ...this.#tracks.values()]) {
      track.slots = [];
      track.start = 0;
    }
    for (const [key, { watchers, takers }] of this.#tracks) {
      if (!watchers.size && !takers.size) this.#tracks.delete(key);
    }
  }

  /** Calls `callback` after each event that may be a selected one, until the returned function is called. */
  follow(selection: Selection, role: 'watchers' | 'takers', callback: () => void): () => void {
    const sets = this.#tracksOf(selection).map((track) => track[role].add(callback));
    return () => sets.forEach((callbacks) => callbacks.delete(callback));
  }

  /** Returns a function that gives the selected events that are untaken, one per call, oldest first. */
  search(selection: Selection): () => Logged | undefined {
    const read = this.#reader(this.#tracksOf(selection));
    return () => {
      let logged = read();
      while (logged && !selects(selection, logged.event)) logged = read();
      return logged;
    };
  }

  untaken(): Logged[] {
    const read = this.#reader([this.#everything]);
    const found = [];
    for (let logged = read(); logged; logged = read()) found.push(logged);
    return found;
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

  #reader(tracks: Track[]): () => Logged | undefined {
    this.#forgetRemoved();
    const cursors = tracks.map((track) => ({ track, slots: track.slots, index: 0 }));
    const serialAt = ({ slots, index }: Cursor) => slots[index]?.serial ?? Infinity;
    return () => {
      for (const cursor of cursors) this.#moveToUntaken(cursor);
      const oldest = cursors.reduce((one, other) =>
        serialAt(other) < serialAt(one) ? other : one,
      );
      const slot = oldest.slots[oldest.index];
      if (slot) oldest.index++;
      return slot?.logged;
    };
  }

  #moveToUntaken(cursor: Cursor): void {
    const { track } = cursor;
    const index = cursor.slots === track.slots ? cursor.index : 0;
    track.start = this.#skipTaken(track, track.start);
    cursor.slots = track.slots;
    cursor.index = this.#skipTaken(track, Math.max(index, track.start));
  }

  #tracksOf({ names, patterns }: Selection): Track[] {
    return patterns.length ? [this.#everything] : names.map((name) => this.#trackOf(name));
  }

  #trackOf(name: Name): Track {
    const key = keyOf(name);
    if (!this.#tracks.has(key)) this.#tracks.set(key, createTrack());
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
    for (const slot of this.#everything.slots) if (!kept.has(slot.logged!)) slot.logged = undefined;
  }
}
