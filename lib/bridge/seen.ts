// Which events have come already. In a ring, one can come by two ways and overtake another.
// What does not fit is forgotten, so a new event is never taken for an old one.

const MAX_SENDERS = 2048;
/** At least this many of the latest events are known, and at most twice as many ranges are kept. */
const RANGES_PER_GENERATION = 65_536;

/** The first and last `seq` of each unbroken range, side by side and in rising order. */
type Ranges = number[];

interface Sender {
  readonly from: string;
  young: Ranges;
  old: Ranges;
}

/** Where the first range stands that starts past `seq`. */
function indexPast(ranges: Ranges, seq: number): number {
  let low = 0;
  let high = ranges.length / 2;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (ranges[2 * middle] > seq) high = middle;
    else low = middle + 1;
  }
  return 2 * low;
}

/** Where the range ahead of `index` ends. V8 is slow to read an index below zero. */
function lastBefore(ranges: Ranges, index: number): number {
  return index ? ranges[index - 1] : -Infinity;
}

export class Seen {
  /** The sender that was heard from last is last. */
  readonly #bySender = new Map<string, Sender>();
  #latest: Sender | undefined;
  #youngRanges = 0;

  /** Notes an event, and returns whether it is new. */
  add(from: string, seq: number): boolean {
    const { young, old } = this.#touch(from);
    const index = indexPast(young, seq);
    const last = lastBefore(young, index);
    if (seq <= last || seq <= lastBefore(old, indexPast(old, seq))) return false;
    if (seq === last + 1) young[index - 1] = seq;
    else {
      young.splice(index, 0, seq, seq);
      this.#youngRanges++;
      if (this.#youngRanges === RANGES_PER_GENERATION) this.#age();
    }
    return true;
  }

  #touch(from: string): Sender {
    if (from === this.#latest?.from) return this.#latest;
    const sender = this.#bySender.get(from) ?? { from, young: [], old: [] };
    this.#latest = sender;
    this.#bySender.delete(from);
    this.#bySender.set(from, sender);
    if (this.#bySender.size > MAX_SENDERS)
      this.#bySender.delete(this.#bySender.keys().next().value!);
    return sender;
  }

  #age(): void {
    this.#youngRanges = 0;
    for (const sender of this.#bySender.values()) {
      sender.old = sender.young;
      sender.young = [];
    }
  }
}
