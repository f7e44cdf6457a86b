// Knows which emits are received events. Through an override of `emit` that has to be worked out,
// since it may emit other events first, put this one off, or drop it.
import type { Arrival, Emit, EmitterState, Listener, Name } from '../../types/internal.js';
import { markReceived, originOf } from '../core/dispatch/delivery.js';
import { offeringDelivery } from '../core/dispatch/details.js';
import { isOurs } from '../core/listeners/brand.js';
import { addHook } from '../subscriptions/hooks.js';
import { onShadowOf, planOnAny } from '../subscriptions/spy.js';
import { collect } from '../subscriptions/unsubscribe.js';
import { onEachRun } from './older-copies.js';

interface Deferral {
  arrival: Arrival;
  expires: number;
  /** The args of the emits like it that the program has started since. They are not to be taken for it. */
  lookalikes: unknown[][];
}

/** An event that an override has not emitted after this long counts as dropped. */
const LONGEST_DEFERRAL_MS = 10_000;

/** An override may add args of its own. */
function startsWith(args: unknown[], first: unknown[]): boolean {
  return first.every((arg, index) => Object.is(arg, args[index]));
}

export class Arrivals {
  readonly #emitter: EmitterState;
  /** The event that is on its way through the override just now. */
  #entering: Arrival | undefined;
  /** Oldest first, and by their first arg. */
  readonly #deferrals = new Set<Deferral>();
  readonly #byFirstArg = new Map<unknown, Set<Deferral>>();
  #watching: (() => void) | undefined;

  constructor(emitter: EmitterState) {
    this.#emitter = emitter;
  }

  /** The event that an emit is for, if it is a received one. Asked as the emit begins. */
  behind(emit: Emit): Arrival | undefined {
    const arrival = this.#entering;
    if (arrival?.message.event === emit.name && !originOf(emit).arrival) {
      this.#entering = undefined;
      markReceived(emit, arrival);
    }
    return originOf(emit).arrival;
  }

  emitThroughOverride(arrival: Arrival): void {
    const emitter = this.#emitter;
    const { event, args } = arrival.message;
    const outer = this.#entering;
    // Another package's emitter is watched from outside, where nothing is put off.
    const stop = isOurs(emitter) ? onEachRun(emitter, (emit) => this.behind(emit)) : undefined;
    this.#entering = arrival;
    try {
      // Such an emitter starts no run in which to tell its listeners.
      const listeners = stop ? [] : planOnAny(emitter, event).listeners!;
      offeringDelivery(arrival, listeners, () => emitter.emit(event, ...args));
      if (stop && this.#entering) this.#defer(arrival);
    } finally {
      this.#entering = outer;
      stop?.();
    }
  }

  forget(): void {
    for (const deferral of this.#deferrals) this.#drop(deferral);
  }

  #defer(arrival: Arrival): void {
    const deferral = { arrival, expires: performance.now() + LONGEST_DEFERRAL_MS, lookalikes: [] };
    const [first] = arrival.message.args;
    this.#byFirstArg.set(first, (this.#byFirstArg.get(first) ?? new Set()).add(deferral));
    this.#deferrals.add(deferral);
    this.#watching ??= collect((group) => {
      group.keep(() => onEachRun(this.#emitter, (emit) => this.#claimDeferred(emit)));
      const before: Listener = (name, ...args) => this.#noteCall(name as Name, args);
      group.keep(() =>
        onShadowOf(this.#emitter, (shadow) => addHook(shadow, { kind: 'recorder', before })),
      );
    });
  }

  #noteCall(name: Name, args: unknown[]): void {
    const deferral = this.#find(name, args);
    if (deferral && !this.#entering) deferral.lookalikes.push(args);
  }

  #claimDeferred(emit: Emit): void {
    const deferral =
      emit.awaited || this.behind(emit) ? undefined : this.#find(emit.name, emit.args);
    if (!deferral) return;
    const { lookalikes, arrival } = deferral;
    const own = lookalikes.findIndex((args) => startsWith(emit.args, args));
    if (own >= 0) {
      lookalikes.splice(own, 1);
      return;
    }
    // The extra args may be a lookalike's, which the override has replaced. An echo beats a loss.
    if (lookalikes.length && emit.args.length > arrival.message.args.length) return;
    this.#drop(deferral);
    markReceived(emit, arrival);
  }

  #find(name: Name, args: unknown[]): Deferral | undefined {
    for (const deferral of this.#deferrals) {
      if (deferral.expires > performance.now()) break;
      this.#drop(deferral);
    }
    for (const deferral of this.#byFirstArg.get(args[0]) ?? []) {
      const { event, args: received } = deferral.arrival.message;
      if (event === name && startsWith(args, received)) return deferral;
    }
    return undefined;
  }

  #drop(deferral: Deferral): void {
    const [first] = deferral.arrival.message.args;
    const alike = this.#byFirstArg.get(first)!;
    alike.delete(deferral);
    if (!alike.size) this.#byFirstArg.delete(first);
    this.#deferrals.delete(deferral);
    if (this.#deferrals.size) return;
    this.#watching!();
    this.#watching = undefined;
  }
}
