// A mock on `emit` notes its calls. Those that no recorder has heard of were not passed on.
import type { Name } from '../../types/internal.js';
import { isMetaEvent } from '../core/dispatch/settings.js';
import { isOurMethod, isOurs } from '../core/listeners/brand.js';
import { keyOf } from '../subscriptions/arguments.js';
import { isName } from '../tools/names.js';

type MockCall = unknown[] | { arguments: unknown[] };

/** The calls of a spy of sinon, or of a mock of node:test, Jest or Vitest. Any other function has none. */
function callsOf(emit: unknown): MockCall[] | undefined {
  const { isSinonProxy, args, mock } = Object(emit);
  return isSinonProxy ? args : mock?.calls;
}

export function isMock(emit: unknown): boolean {
  return Array.isArray(callsOf(emit));
}

/** One mock's calls, set against the events that were heard while it was the emitter's `emit`. */
interface Balance {
  callsRead: number;
  /** For each name, how many more events were heard than calls were read. */
  credit: Map<Name, number>;
}

export class MockAudit {
  readonly #emitter: { emit?: unknown };
  readonly #balances = new WeakMap<object, Balance | undefined>();

  /** Calls from before now are not counted. */
  constructor(emitter: object) {
    this.#emitter = emitter;
    this.findMissed();
  }

  noteHeard(name: Name): void {
    const credit = this.#balance()?.credit;
    credit?.set(keyOf(name), (credit.get(keyOf(name)) ?? 0) + 1);
  }

  /** The names of the calls since the last time that were not heard. */
  findMissed(): Name[] {
    const balance = this.#balance();
    if (!balance) return [];
    const calls = callsOf(this.#emitter.emit)!;
    const { credit, callsRead } = balance;
    balance.callsRead = calls.length;
    const missed: Name[] = [];
    for (const call of calls.slice(callsRead)) {
      const [name] = Array.isArray(call) ? call : call.arguments;
      if (!isName(name) || isMetaEvent(name)) continue;
      const left = credit.get(keyOf(name));
      if (left) credit.set(keyOf(name), left - 1);
      else missed.push(name);
    }
    return missed;
  }

  #balance(): Balance | undefined {
    // A mock on a prototype has the calls of other emitters too.
    if (!Object.hasOwn(this.#emitter, 'emit')) return undefined;
    // On our emitters an override stands between the two, and may rename or put off an event.
    if (isOurs(this.#emitter) && !isOurMethod(Object.getPrototypeOf(this.#emitter).emit))
      return undefined;
    const emit = Object(this.#emitter.emit);
    // Asked once for each function, since node:test copies its calls at every look.
    if (!this.#balances.has(emit))
      this.#balances.set(emit, isMock(emit) ? { callsRead: 0, credit: new Map() } : undefined);
    return this.#balances.get(emit);
  }
}
