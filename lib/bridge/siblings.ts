// The links of one emitter, as far as closing goes: the listeners that one awaits may emit on another.
import type { Name, Selection } from '../../types/internal.js';
import { eventsOf } from '../subscriptions/selection.js';
import { type Deferred, deferred } from '../tools/deferred.js';
import type { Outlet } from './outlet.js';

/** A closed link's watch for what those listeners emit that were at work, or had yet to start. */
interface Vigil {
  lastTicket: number;
  unfinished: number;
  stop(): void;
}

const CLOSED_EARLY =
  'the link was closed while listeners of another were at work. Close them together';

export class Siblings {
  readonly outlets = new Set<Outlet>();
  /** The ends of the links that still send for others' listeners, though their own `close` has resolved. */
  readonly overstaying = new Set<Promise<void>>();
  #tickets = 0;
  #unfinished = 0;
  #draining = 0;
  #allDrained: Deferred | undefined;
  /** By the events that they are for, so that links that come and go do not pile up. */
  readonly #vigils = new Map<string, Vigil>();

  /** Whether any link has a received event whose listeners it awaits. */
  get isBusy(): boolean {
    return this.#unfinished > 0;
  }

  /** Resolves when no closing link has listeners at work. There is none if that is so now. */
  get allDrained(): Promise<void> | undefined {
    return this.#allDrained?.promise;
  }

  startWork(): number {
    this.#unfinished++;
    this.#tickets++;
    return this.#tickets;
  }

  finishWork(ticket: number): void {
    this.#unfinished--;
    if (!this.#vigils.size) return;
    for (const [key, vigil] of this.#vigils) {
      if (ticket <= vigil.lastTicket) vigil.unfinished--;
      if (!vigil.unfinished) this.#endVigil(key);
    }
  }

  /** Notes that a closing link waits for its listeners, until `drained` resolves. */
  async whileDraining(drained: Promise<void>): Promise<void> {
    this.#draining++;
    this.#allDrained ??= deferred();
    await drained;
    this.#draining--;
    if (this.#draining) return;
    this.#allDrained!.resolve();
    this.#allDrained = undefined;
  }

  /** Has a link that has closed report what no other sends, until the work that is under way now is done. */
  keepVigil(outlet: Outlet, sent: Selection): void {
    if (!this.isBusy) return;
    const key = JSON.stringify(eventsOf(sent));
    const isMissed = (name: Name) => !this.#isSent(name);
    this.#endVigil(key);
    const stop = outlet.reportUnsent(CLOSED_EARLY, isMissed);
    this.#vigils.set(key, { lastTicket: this.#tickets, unfinished: this.#unfinished, stop });
  }

  #isSent(name: Name): boolean {
    for (const outlet of this.outlets) if (outlet.sends(name)) return true;
    return false;
  }

  #endVigil(key: string): void {
    this.#vigils.get(key)?.stop();
    this.#vigils.delete(key);
  }
}

const siblingsByEmitter = new WeakMap<object, Siblings>();

export function siblingsOf(emitter: object): Siblings {
  if (!siblingsByEmitter.has(emitter)) siblingsByEmitter.set(emitter, new Siblings());
  return siblingsByEmitter.get(emitter)!;
}
