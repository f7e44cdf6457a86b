// A naive model of `waitForAny` and `iterate`. It looks at all that it knows after every change.
export class ModelWait {
  /** The events that were read, and then how it ended. */
  outcome = [];
  /** For each emit that is on its way, the turn in which it counts as having begun. */
  expected = new Map();
  heard = [];
  lastEmit = Infinity;

  constructor(model, plan) {
    const { names, until, rejectOn, priority, iterates, limit } = plan;
    Object.assign(this, { model, plan, left: iterates ? limit : 1 });
    this.until = iterates ? until : [];
    this.failures = rejectOn.filter((name) => ![...names, ...this.until].includes(name));
    const hidden = names.includes('*');
    for (const name of hidden ? ['*'] : new Set([...names, ...this.until, ...rejectOn]))
      model.add(name, undefined, { priority, hidden, wait: this }, {});
  }

  expect(emit) {
    const ending = [...this.expected.keys()].find(
      ({ name, isBetweenSteps }) => this.until.includes(name) && !isBetweenSteps,
    );
    this.expected.set(emit, this.expected.get(ending) ?? emit.began);
  }

  forget(emit) {
    this.expected.delete(emit);
    this.update();
  }

  hear(emit, args) {
    this.heard.push({ ...emit, args, began: this.expected.get(emit) });
    this.heard.sort((one, other) => one.turn - other.turn);
    this.forget(emit);
  }

  update() {
    const awaited = () => [...this.expected].filter(([, began]) => began <= this.lastEmit);
    while (this.heard.length && awaited().every(([{ turn }]) => turn > this.heard[0].turn)) {
      const event = this.heard.shift();
      if (this.left && event.began <= this.lastEmit) this.act(event);
    }
    if (this.lastEmit < Infinity && !awaited().length) this.end('done');
  }

  act(event) {
    const { name, args, began } = event;
    const { names, predicate = () => true } = this.plan;
    if (this.failures.includes(name)) {
      if (began < this.lastEmit) this.end('rejected');
    } else if (this.until.includes(name) && this.lastEmit === Infinity) {
      this.lastEmit = began;
      this.heard.push({ ...event, turn: ++this.model.turns });
      this.model.remove(({ wait }) => wait === this);
    } else if ((names.includes(name) || names.includes('*')) && predicate(...args)) {
      this.outcome.push({ event: name, args });
      if (this.left === 1) this.end('done');
      else this.left--;
    }
  }

  end(how) {
    if (this.left) this.outcome.push(how);
    this.left = 0;
    this.model.remove(({ wait }) => wait === this);
  }
}
