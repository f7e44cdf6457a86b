// Random programs, run on the emitter and on a naive model of priorities, the pipeline and hooks.
import { expect } from 'chai';
import EventEmitter, { intercept } from 'emitpipe';
import fc from 'fast-check';

class Model {
  listeners = [];
  observers = [];
  interceptors = [];

  constructor(options) {
    this.options = options;
  }

  add(name, proc, { priority = 50, ...options }, { once, prepend }) {
    this.listeners[prepend ? 'unshift' : 'push']({ name, proc, priority, once, ...options });
    this.listeners.sort((a, b) => (a.priority === b.priority ? 0 : a.priority - b.priority));
  }

  off(name, proc) {
    const last = this.listeners.findLast((entry) => entry.name === name && entry.proc === proc);
    this.listeners = this.listeners.filter((entry) => entry !== last);
  }

  emit(name, ...args) {
    const listeners = this.listeners.filter((entry) => entry.name === name);
    const [observers, interceptors] = [[...this.observers], [...this.interceptors]];
    const result = { args, stopped: false, handled: listeners.length > 0, errors: [] };
    const attempt = (action, heeded) => {
      try {
        const returned = action();
        if (heeded && returned === false) result.stopped = true;
        if (heeded && Array.isArray(returned)) result.args = returned;
      } catch (error) {
        if (!this.options.onError) throw error;
        result.errors.push(error);
      }
    };
    const entered = interceptors.filter(({ before }) => {
      if (result.stopped) return false;
      attempt(() => before(name, ...result.args), true);
      return true;
    });
    for (const observer of result.stopped ? [] : observers)
      attempt(() => observer(name, ...result.args));
    for (const entry of listeners) {
      if (!result.stopped)
        attempt(() => this.call(entry, result.args), this.options.pipeline && !entry.observe);
    }
    for (const { after } of entered.reverse()) after(name, result);
    return result;
  }

  call(entry, args) {
    if (entry.spent || (entry.predicate && !entry.predicate(...args))) return undefined;
    entry.spent = entry.once;
    this.listeners = this.listeners.filter(({ spent }) => !spent);
    return entry.proc(...args);
  }
}

function modelDriver(options) {
  const model = new Model(options);
  return {
    add: (...args) => model.add(...args),
    off: (...args) => model.off(...args),
    all: (listener) => model.observers.push(listener),
    intercept: (interceptor) => model.interceptors.push(interceptor),
    emit: (...args) => model.emit(...args),
    listeners: (name) =>
      model.listeners.filter((entry) => entry.name === name).map(({ proc }) => proc),
  };
}

function emitterDriver(options, method) {
  const emitter = new EventEmitter(options).setMaxListeners(0);
  const adders = [
    ['on', 'prependListener'],
    ['once', 'prependOnceListener'],
  ];
  return {
    add: (name, proc, given, { once, prepend }) =>
      emitter[adders[+once][+prepend]](name, proc, Object.keys(given).length ? given : undefined),
    off: (name, proc) => emitter.off(name, proc),
    all: (listener) => emitter.all(listener),
    intercept: (interceptor) => intercept(emitter, interceptor),
    emit: (...args) => emitter[method](...args),
    listeners: (name) => emitter.listeners(name),
  };
}

const results = {
  nothing: () => undefined,
  zero: () => 0,
  text: () => 'ab',
  stop: () => false,
  shift: (args) => args.map((arg) => arg + 1),
  grow: (args) => [...args, 0],
  throw: () => {
    throw 'thrown';
  },
};
const predicates = { even: (first) => first % 2 === 0, throw: results.throw };

const name = fc.constantFrom('a', 'a', 'a', 'b');
const proc = fc.nat(4);
const listenerOptions = fc.oneof(
  fc.constant({}),
  fc.record(
    {
      priority: fc.constantFrom(-Infinity, 0, 49, 50, 51, Infinity),
      observe: fc.boolean(),
      predicate: fc.constantFrom('even', 'even', 'throw'),
    },
    { requiredKeys: [] },
  ),
);
const operationOf = (kind, fields, weight) => ({
  weight,
  arbitrary: fc.record({ kind: fc.constant(kind), ...fields }),
});
const changes = [
  operationOf(
    'add',
    { name, proc, options: listenerOptions, once: fc.boolean(), prepend: fc.boolean() },
    12,
  ),
  operationOf('off', { name, proc }, 3),
];
const emits = operationOf('emit', { name, args: fc.array(fc.nat(3), { maxLength: 2 }) }, 12);
const hooks = [operationOf('all', { proc }, 1), operationOf('intercept', { proc }, 1)];

function programs({ nested, hooked }) {
  const inner = fc.oneof(...changes, ...(nested ? [emits] : []));
  const behaviour = fc.record({
    result: fc.constantFrom(...Object.keys(results)),
    action: fc.option(inner, { freq: 2 }),
  });
  return fc.record({
    options: fc.record({
      pipeline: fc.constantFrom(true, true, false),
      onError: fc.constantFrom(undefined, () => {}),
    }),
    behaviours: fc.array(behaviour, { minLength: 5, maxLength: 5 }),
    operations: fc.array(fc.oneof(...changes, emits, ...(hooked ? hooks : [])), {
      maxLength: 30,
      size: 'max',
    }),
  });
}

async function traceOf({ behaviours, operations }, driver, view) {
  const trace = [];
  let budget;
  const procs = behaviours.map(({ result, action }, index) => (...args) => {
    trace.push([index, ...args]);
    if (action && budget-- > 0) perform(action);
    return results[result](args);
  });

  function perform({ kind, name, proc, options, args, ...how }) {
    if (kind === 'emit') return driver.emit(name, ...args);
    if (kind === 'off') return void driver.off(name, procs[proc]);
    if (kind === 'all') return void driver.all(procs[proc]);
    if (kind === 'add') {
      const given = {
        ...options,
        ...(options.predicate && { predicate: predicates[options.predicate] }),
      };
      return void driver.add(name, procs[proc], given, how);
    }
    const after = (event, result) => trace.push(JSON.stringify([event, result]));
    return void driver.intercept({ before: (_, ...rest) => procs[proc](...rest), after });
  }

  for (const operation of operations) {
    budget = 4;
    try {
      const outcome = await perform(operation);
      if (outcome !== undefined) trace.push(view(outcome));
    } catch (error) {
      trace.push(error);
    }
    trace.push(driver.listeners('a').map((listener) => procs.indexOf(listener)));
  }
  return JSON.stringify(trace);
}

describe('random programs, against a naive model', function () {
  this.timeout(60_000);

  for (const method of ['emit', 'emitResult', 'emitAsync']) {
    for (const hooked of [false, true]) {
      it(`give the same trace with ${method}${hooked ? ', all and intercept' : ''}`, async () => {
        const view = (outcome) => (method === 'emit' ? (outcome.handled ?? outcome) : outcome);
        const property = fc.asyncProperty(
          programs({ nested: method !== 'emitAsync', hooked }),
          async (program) => {
            const actual = await traceOf(program, emitterDriver(program.options, method), view);
            expect(actual).to.equal(await traceOf(program, modelDriver(program.options), view));
          },
        );
        await fc.assert(property, { seed: 20260, numRuns: 250 });
      });
    }
  }
});
