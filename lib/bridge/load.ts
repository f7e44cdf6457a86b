// How much a queue holds, and whether that is all that it may.
import { MAX_PENDING_BYTES } from './limits.js';
import { heapLimit } from './host.js';

export interface Size {
  /** What it takes on its way. */
  bytes: number;
  /** What it takes of the heap, where a small object is many times as large. */
  weight: number;
}

/** What an event takes beside its args: its message, its place in a queue, and their promises. */
const EVENT_WEIGHT = 1000;
/** No host's heap is so small that this much needs a look at it. */
const LEAST_WEIGHT_LIMIT = 16 * 2 ** 20;

export function shareOfHeap(): number {
  return heapLimit() / 3;
}

export class Load {
  readonly #maxBytes: number;
  #bytes = 0;
  #weight = 0;
  #weightLimit = LEAST_WEIGHT_LIMIT;

  constructor(maxBytes = MAX_PENDING_BYTES) {
    this.#maxBytes = maxBytes;
  }

  get isFull(): boolean {
    if (this.#weight > this.#weightLimit) this.#weightLimit = shareOfHeap();
    return this.#bytes > this.#maxBytes || this.#weight > this.#weightLimit;
  }

  add({ bytes, weight }: Size): void {
    this.#bytes += bytes;
    this.#weight += weight + EVENT_WEIGHT;
  }

  remove({ bytes, weight }: Size): void {
    this.#bytes -= bytes;
    this.#weight -= weight + EVENT_WEIGHT;
  }
}
