// Which events have come already. In a ring, one can come by two ways and overtake another.

const MAX_SENDERS = 2048;
const MAX_RANGES = 256;

/** The first and last `seq` of each unbroken range, in rising order. */
type Ranges = [first: number, last: number][];

function addTo(ranges: Ranges, seq: number): boolean {
  let index = ranges.length - 1;
  while (index >= 0 && ranges[index][0] > seq) index--;
  if (index >= 0 && seq <= ranges[index][1]) return false;
  if (index >= 0 && seq === ranges[index][1] + 1) ranges[index][1] = seq;
  else ranges.splice(index + 1, 0, [seq, seq]);
  // Gaps are events that were not meant for us. The oldest is taken to stay one.
  if (ranges.length > MAX_RANGES) ranges.splice(0, 2, [ranges[0][0], ranges[1][1]]);
  return true;
}

export class Seen {
  /** The sender that was heard from last is last. */
  readonly #bySender = new Map<string, Ranges>();
  #latest: string | undefined;

  /** Notes an event, and returns whether it is new. */
  add(from: string, seq: number): boolean {
    const ranges = this.#bySender.get(from) ?? [];
    if (from !== this.#latest) {
      this.#latest = from;
      this.#bySender.delete(from);
      this.#bySender.set(from, ranges);
      if (this.#bySender.size > MAX_SENDERS)
        this.#bySender.delete(this.#bySender.keys().next().value!);
    }
    return addTo(ranges, seq);
  }
}
