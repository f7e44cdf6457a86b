// Emitters joined by named links on ports in memory. Links close and are made again, and listeners hang.
import EventEmitter from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { noop, range, tick } from './helpers.js';
import { faultOf, lonePort } from './wire.js';

export class TroubledNetwork {
  /** One emitter's end of one port each. */
  ends = [];
  /** Counts how each `publish` ended, and each kind of report. */
  outcomes = {};
  #hanging = new Set();
  #events = 0;
  #numbersById = new Map();
  #work = [];
  #unfounded = [];

  constructor(size) {
    this.nodes = range(size).map(() => this.#makeNode());
  }

  join(one, other, concurrency) {
    const pair = [one, other].map((index) => ({
      node: this.nodes[index],
      port: lonePort(),
      concurrency,
      /** The events that reached its link, those that were delivered from it, and the ids in its errors. */
      owed: new Set(),
      delivered: new Set(),
      told: new Set(),
    }));
    pair.forEach((end, side) => {
      end.far = pair[1 - side];
      end.node.ends.push(end);
      this.open(end);
    });
    this.ends.push(...pair);
    return pair;
  }

  open(end) {
    end.link ??= bridge(end.node.emitter, end.port, {
      name: 'troubled',
      events: 'a',
      concurrency: end.concurrency,
      listenerTimeout: end.concurrency && 3,
      publishTimeout: 15,
      onError: (error) => this.#tell(end, error),
    });
  }

  close(end, timeout) {
    this.#work.push(end.link?.close({ timeout }));
    end.link = undefined;
  }

  emit(node, hangs) {
    node.emitter.emit('a', this.#nextNumber(hangs));
  }

  publish(end) {
    if (!end.link) return;
    const number = this.#nextNumber();
    const onResolved = () => {
      this.#count('resolved');
      const isPosted = end.port.posted.some((data) => data[5] === number);
      if (!isPosted && !end.delivered.has(number)) this.#unfounded.push(number);
    };
    const publishing = end.link.publish('a', number);
    this.#work.push(publishing.then(onResolved, (error) => this.#tell(end, error, number)));
  }

  /** A port that nobody listens to drops them. */
  deliver(end, count = Infinity) {
    for (const data of end.port.posted.splice(0, count)) {
      end.delivered.add(data[5]);
      end.far.port.emit('message', data);
    }
  }

  /** Makes each link again, lets all come to rest, and closes them. */
  async settle() {
    const isBusy = ({ port, link }) => port.posted.length || link.status.pending;
    this.ends.forEach((end) => this.open(end));
    for (let quiet = 0; quiet < 3; quiet = this.ends.some(isBusy) ? 0 : quiet + 1) {
      this.ends.forEach((end) => this.deliver(end));
      await tick();
    }
    this.ends.forEach((end) => this.close(end, 0));
    await Promise.all(this.#work);
  }

  tally() {
    const silent = this.ends.flatMap(({ owed, told, far }) => {
      const excused = new Set([...told, ...far.told].map((id) => this.#numbersById.get(id) ?? id));
      return [...owed].filter((number) => !far.node.heard.includes(number) && !excused.has(number));
    });
    const doubled = this.nodes.filter(({ heard }) => new Set(heard).size < heard.length);
    return { silent, doubled: doubled.length, unfounded: this.#unfounded };
  }

  #makeNode() {
    const node = { emitter: new EventEmitter().setMaxListeners(0), heard: [], ends: [] };
    node.emitter.all((_, number) => {
      node.heard.push(number);
      for (const { link, owed } of node.ends) if (link) owed.add(number);
    });
    node.emitter.on('a', (number) => (this.#hanging.has(number) ? new Promise(noop) : undefined));
    // An event has one id on all links, so this one shows which event an error is about.
    const send = ({ from, seq, args }) => void this.#numbersById.set(`${from}:${seq}`, args[0]);
    bridge(node.emitter, { open: noop, send }, { send: 'a' });
    return node;
  }

  #nextNumber(hangs) {
    this.#events++;
    if (hangs) this.#hanging.add(this.#events);
    return this.#events;
  }

  #tell(end, error, number = error.id) {
    this.#count(faultOf(error));
    end.told.add(number);
  }

  #count(outcome) {
    this.outcomes[outcome] = (this.outcomes[outcome] ?? 0) + 1;
  }
}
