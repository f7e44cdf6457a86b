// Puts events in the order in which their emits began. A wait listens last, so by itself it would
// hear an emit that a listener starts ahead of the one that called the listener.
import type { Emit, Follower, Name } from '../../../types/internal.js';
import { onNode } from '../../platform/on-node.js';
import { Queue } from '../../tools/queue.js';

interface Turn {
  /** The number of the emit's first turn. It takes another after each `await`. */
  began: number;
  /** Whether the emit is on its way here, and so holds up the turns behind. */
  held: boolean;
  event?: [name: Name, args: unknown[]];
}

export abstract class Turns implements Follower {
  // Most waits see one event, and are spared these two until then.
  #queue: Queue<Turn> | undefined;
  /** The emits that have begun, and neither got here nor ended. */
  protected underWay: Map<Emit, Turn> | undefined;
  #taken = 0;
  #isAdvancing = false;

  /** Deals with an event in its turn. */
  protected abstract act(name: Name, args: unknown[], began: number): void;

  follow(emit: Emit): void {
    const turn = this.underWay?.get(emit);
    if (emit.state === 'begun' || (turn && emit.state === 'resumed')) {
      this.underWay ??= new Map();
      this.underWay.set(emit, this.take(turn?.began));
    } else if (turn) {
      if (emit.state === 'ended') this.miss(emit);
      turn.held = false;
      this.advance();
    }
  }

  hear(name: Name, args: unknown[], emit?: Emit): void {
    let turn = this.underWay?.get(emit!);
    if (onNode && !turn && !this.#queue?.size && !this.#isAdvancing && this.isReady()) {
      // Nothing is ahead of this event, so it need not queue.
      this.#actAlone(name, args, this.nextNumber());
    } else {
      turn ??= this.take();
      this.underWay?.delete(emit!);
      turn.event = [name, args];
      turn.held = false;
    }
    this.advance();
  }

  /** An emit has ended without getting here. */
  protected miss(emit: Emit): void {
    this.underWay!.delete(emit);
  }

  /** Whether the next event may be dealt with now. */
  protected isReady(): boolean {
    return true;
  }

  /** Deals with the events whose turn has come. Returns whether none is left waiting. */
  protected advance(): boolean {
    if (this.#isAdvancing) return false;
    while (this.#queue?.first?.held === false && this.isReady()) {
      const { event, began } = this.#queue.shift()!;
      if (event) this.#actAlone(event[0], event[1], began);
    }
    return !this.#queue?.size;
  }

  /** What a predicate emits comes behind the event that it was asked about. */
  #actAlone(name: Name, args: unknown[], began: number): void {
    this.#isAdvancing = true;
    try {
      this.act(name, args, began);
    } finally {
      this.#isAdvancing = false;
    }
  }

  protected nextNumber(): number {
    this.#taken++;
    return this.#taken;
  }

  protected take(began = this.nextNumber()): Turn {
    const turn = { began, held: true };
    this.#queue ??= new Queue();
    this.#queue.push(turn);
    return turn;
  }
}
