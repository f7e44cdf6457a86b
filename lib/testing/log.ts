import type { Name } from '../../types/internal.js';
import { keyOf } from '../features/arguments.js';
import { show } from '../platform/inspect.js';

export interface Logged {
  event: Name;
  args: unknown[];
}

/** How many events a failure lists. */
const LISTED = 20;

export function isAmong(name: Name, names: Name[]): boolean {
  return names.some((other) => keyOf(other) === keyOf(name));
}

export function showEvent({ event, args }: Logged): string {
  return `${show(event)} ${show(args)}`;
}

/** The events that a recorder has seen, and which of them `next` has taken. */
export class Log {
  readonly events: Logged[] = [];
  readonly #taken = new WeakSet<Logged>();
  readonly #followers = new Set<(logged: Logged) => void>();

  add(logged: Logged): void {
    this.events.push(logged);
    for (const follower of [...this.#followers]) follower(logged);
  }

  untaken(): Logged[] {
    return this.events.filter((logged) => !this.#taken.has(logged));
  }

  /** Marks an event as taken. Returns `false` if it was already. */
  take(logged: Logged): boolean {
    if (this.#taken.has(logged)) return false;
    this.#taken.add(logged);
    return true;
  }

  /** Hands `follower` each event from now on, until the returned function is called. */
  follow(follower: (logged: Logged) => void): () => void {
    this.#followers.add(follower);
    return () => this.#followers.delete(follower);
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
}
