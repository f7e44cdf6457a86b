// Patterns by their segments. A name walks all its paths at once, so no pattern can make it backtrack.

class TrieNode<Item> {
  readonly items = new Set<Item>();
  readonly literals = new Map<string, TrieNode<Item>>();
  /** The child `*`. */
  one: TrieNode<Item> | undefined;
  /** The child `**`. */
  many: TrieNode<Item> | undefined;
  /** Whether this is a `**`, which may take any number of segments more. */
  readonly repeats: boolean;
  /** The step of a walk in which this was last reached. */
  reachedAt = 0;

  constructor(segment?: string) {
    this.repeats = segment === '**';
  }

  get isEmpty(): boolean {
    return !this.items.size && !this.literals.size && !this.one && !this.many;
  }

  /** The child for a pattern's segment, made on first use. */
  child(segment: string): TrieNode<Item> {
    if (segment === '*') {
      this.one ??= new TrieNode();
      return this.one;
    }
    if (segment === '**') {
      this.many ??= new TrieNode(segment);
      return this.many;
    }
    if (!this.literals.has(segment)) this.literals.set(segment, new TrieNode());
    return this.literals.get(segment)!;
  }

  drop(segment: string): void {
    if (segment === '*') this.one = undefined;
    else if (segment === '**') this.many = undefined;
    else this.literals.delete(segment);
  }
}

export class Trie<Item> {
  readonly #root = new TrieNode<Item>();
  readonly #delimiter: string;
  #step = 0;

  constructor(delimiter: string) {
    this.#delimiter = delimiter;
  }

  get isEmpty(): boolean {
    return this.#root.isEmpty;
  }

  /** Files an item, and returns the way to remove it. */
  add(text: string, item: Item): () => void {
    const segments = text.split(this.#delimiter);
    const path = [this.#root];
    for (const segment of segments) path.push(path.at(-1)!.child(segment));
    path.at(-1)!.items.add(item);
    return () => {
      path.at(-1)!.items.delete(item);
      for (let depth = segments.length; depth > 0 && path[depth].isEmpty; depth--) {
        path[depth - 1].drop(segments[depth - 1]);
      }
    };
  }

  /** Adds to `found` the items of every pattern that matches. */
  collect(name: string, found: Item[]): Item[] {
    // The nodes that each segment reaches go behind those that the one before it did.
    const reached: TrieNode<Item>[] = [];
    let index = 0;
    this.#step++;
    this.#reach(this.#root, reached);
    let start = 0;
    while (index < reached.length && start <= name.length) {
      const next = name.indexOf(this.#delimiter, start);
      const end = next < 0 ? name.length : next;
      this.#step++;
      for (const { length } = reached; index < length; index++) {
        const node = reached[index];
        if (node.repeats) this.#reach(node, reached);
        if (node.literals.size) this.#reach(node.literals.get(name.slice(start, end)), reached);
        this.#reach(node.one, reached);
      }
      start = end + this.#delimiter.length;
    }
    for (; index < reached.length; index++)
      for (const item of reached[index].items) found.push(item);
    return found;
  }

  /** Reaching a node reaches each `**` behind it too, since that may stand for no segment. */
  #reach(node: TrieNode<Item> | undefined, reached: TrieNode<Item>[]): void {
    while (node && node.reachedAt !== this.#step) {
      node.reachedAt = this.#step;
      reached.push(node);
      node = node.many;
    }
  }
}
