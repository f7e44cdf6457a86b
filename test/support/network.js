// Emitters joined by transports in memory, whose delays are up to the test.
import EventEmitter, { pattern } from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { range } from './helpers.js';

export const NAMES = ['a.x', 'a.y', 'b.x', 'b.y'];

const matches = (item, name) => new RegExp(`^${item.replace('*', '.')}$`).test(name);

export class Network {
  /** One direction of a link each. */
  lines = [];
  errors = [];
  events = [];
  #path = '';

  constructor(size) {
    this.nodes = range(size).map(() => {
      const node = { emitter: new EventEmitter(), heard: [] };
      for (const name of NAMES)
        node.emitter.on(name, (id) => void node.heard.push({ id, path: this.#path }));
      return node;
    });
  }

  /** `lists` are the names and patterns that go from `one` to `other`, and those that go back. */
  join(one, other, lists, { lasts = true } = {}) {
    const lines = [
      [one, other],
      [other, one],
    ].map(([from, to], side) => ({
      from,
      to,
      list: lists[side],
      lasts,
      queue: [],
      number: this.lines.length + side,
    }));
    const selectorOf = (list) => list.map((item) => (item.includes('*') ? pattern(item) : item));
    this.lines.push(...lines);
    return lines.map((out, side) => {
      const back = lines[1 - side];
      const transport = {
        serializes: true,
        open: (receiver) => (back.receiver = receiver),
        send: (message) => out.queue.push({ message, path: `${this.#path}/${out.number}` }),
      };
      return bridge(this.nodes[out.from].emitter, transport, {
        send: selectorOf(out.list),
        receive: selectorOf(back.list),
        onError: (error) => this.errors.push(error),
      });
    });
  }

  emit(origin, name) {
    this.#path = `${origin}:`;
    this.nodes[origin].emitter.emit(name, this.events.push({ origin, name }) - 1);
  }

  deliver(line, count = Infinity) {
    for (const { message, path } of line.queue.splice(0, count)) {
      this.#path = path;
      line.receiver.receive(message);
    }
  }

  /** Delivers all, and returns whether that came to an end. No path is longer than there are nodes. */
  settle() {
    for (let hop = 0; hop <= this.nodes.length; hop++)
      this.lines.forEach((line) => this.deliver(line));
    return this.lines.every(({ queue }) => !queue.length);
  }

  /** The nodes that an event has to reach, over the links that were there all along. */
  #reachOf(origin, name) {
    const reached = new Set([origin]);
    for (const node of reached) {
      for (const { from, to, list, lasts } of this.lines)
        if (lasts && from === node && list.some((item) => matches(item, name))) reached.add(to);
    }
    return reached;
  }

  tally() {
    const tally = { lost: 0, doubled: 0, reordered: 0, errors: this.errors.length };
    const reach = this.nodes.map((_, origin) =>
      Object.fromEntries(NAMES.map((name) => [name, this.#reachOf(origin, name)])),
    );
    this.nodes.forEach(({ heard }, node) => {
      const [counts, latest] = [new Uint8Array(this.events.length), new Map()];
      for (const { id, path } of heard) {
        if (counts[id]++) tally.doubled++;
        if (latest.get(path) >= id) tally.reordered++;
        latest.set(path, id);
      }
      tally.lost += this.events.filter(
        ({ origin, name }, id) => !counts[id] && reach[origin][name].has(node),
      ).length;
    });
    return tally;
  }
}
