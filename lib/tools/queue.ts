/** First in, first out, in constant time: `shift` on a long array may move all the rest. */
export class Queue<Item> {
  #incoming: Item[] = [];
  /** Oldest last. */
  #outgoing: Item[] = [];

  get size(): number {
    return this.#incoming.length + this.#outgoing.length;
  }

  get first(): Item | undefined {
    return this.#outgoing.length ? this.#outgoing.at(-1) : this.#incoming[0];
  }

  push(item: Item): void {
    this.#incoming.push(item);
  }

  shift(): Item | undefined {
    if (!this.#outgoing.length) {
      const empty = this.#outgoing;
      this.#outgoing = this.#incoming.reverse();
      this.#incoming = empty;
    }
    return this.#outgoing.pop();
  }
}
