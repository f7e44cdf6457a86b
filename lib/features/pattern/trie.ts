// Patterns by their segments. A name walks all its paths at once, so no pattern can make it backtrack.

class Node<Item> {
  readonly children = new Map<string, Node<Item>>();
  readonly items = new Set<Item>();
  /** Whether the segment is `**`, which may take any number more. */
  readonly repeats: boolean;
  /** The children `*` and `**`, which every step asks for. */
  one: Node<Item> | undefined;
  many: Node<Item> | undefined;
  /** The step of a walk in which this was last reached. */
  reachedAt = 0;

  constructor(segment?: string) {
    this.repeats = segment === '**';
  }

  setChild(segment: string, child: Node<Item> | undefined): void {
    if (child) this.children.set(segment, child);
    else this.children.delete(segment);
    this.one = this.children.get('*');
    this.many = this.children.get('**');
  }
}

export class Trie<Item> {
  readonly #root = new Node<Item>();
  readonly #delimiter: string;
  #step = 0;

  constructor(delimiter: string) {
    this.#delimiter = delimiter;
  }

  get isEmpty(): boolean {
    return !this.#root.children.size;
  }

  /** Files an item, and returns the way to remove it. */
  add(text: string, item: Item): () => void {
    const segments = text.split(this.#delimiter);
    const path = [this.#root];
    for (const segment of segments) {
      const node = path.at(-1)!;
      if (!node.children.has(segment)) node.setChild(segment, new Node(segment));
      path.push(node.children.get(segment)!);
    }
    path.at(-1)!.items.add(item);
    return () => {
      path.at(-1)!.items.delete(item);
      for (let depth = segments.length; depth > 0; depth--) {
        if (path[depth].items.size || path[depth].children.size) break;
        path[depth - 1].setChild(segments[depth - 1], undefined);
      }
    };
  }

  /** Adds to `found` the items of every pattern that matches. */
  collect(name: string, found: Item[]): Item[] {
    let nodes: Node<Item>[] = [];
    this.#step++;
    this.#reach(this.#root, nodes);
    for (let start = 0; nodes.length && start <= name.length;) {
      const next = name.indexOf(this.#delimiter, start);
      const end = next < 0 ? name.length : next;
      nodes = this.#advance(nodes, name.slice(start, end));
      start = end + this.#delimiter.length;
    }
    for (const { items } of nodes) for (const item of items) found.push(item);
    return found;
  }

  #advance(nodes: Node<Item>[], segment: string): Node<Item>[] {
    const reached: Node<Item>[] = [];
    this.#step++;
    for (const node of nodes) {
      if (node.repeats) this.#reach(node, reached);
      this.#reach(node.children.get(segment), reached);
      this.#reach(node.one, reached);
    }
    return reached;
  }

  /** Reaching a node reaches each `**` behind it too, since that may stand for no segment. */
  #reach(first: Node<Item> | undefined, reached: Node<Item>[]): void {
    for (let node = first; node && node.reachedAt !== this.#step; node = node.many) {
      node.reachedAt = this.#step;
      reached.push(node);
    }
  }
}
