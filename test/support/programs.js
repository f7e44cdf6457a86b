// Random programs for the property tests, and the way to run one and get its trace.
import fc from 'fast-check';

export function emitterDriver({ EventEmitter, intercept }, options, method) {
  const emitter = new EventEmitter(options).setMaxListeners(0);
  const adders = [
    ['on', 'prependListener'],
    ['once', 'prependOnceListener'],
  ];
  return {
    emitter,
    pass: (name, proc) => emitter.pipe((tap) => tap.pass(name)).on(name, proc),
    add: (name, proc, given, { once, prepend }) =>
      emitter[adders[+once][+prepend]](name, proc, Object.keys(given).length ? given : undefined),
    off: (name, proc) => emitter.off(name, proc),
    all: (listener) => emitter.all(listener),
    intercept: (interceptor) => intercept(emitter, interceptor),
    emit: (...args) => emitter[method](...args),
    listeners: (name) => emitter.listeners(name),
  };
}

class Row extends Array {}

const results = {
  nothing: () => undefined,
  zero: () => 0,
  text: () => 'ab',
  stop: () => false,
  shift: (args) => args.map((arg) => arg + 1),
  grow: (args) => [...args, 0],
  subclass: (args) => Row.from(args, (arg) => arg + 2),
  stopLater: async () => false,
  shiftLater: async (args) => args.map((arg) => arg + 3),
  throw: () => {
    throw 'thrown';
  },
};
/** These need an emit that awaits, or an `onError`. The model knows only the first way. */
const rejections = {
  reject: () => Promise.reject('rejected'),
};
const thenables = {
  thenableArray: (args) =>
    Object.assign([...args].reverse(), { then: (_, reject) => reject('refused') }),
};
const outcomes = { ...results, ...rejections, ...thenables };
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
const hooks = ['all', 'intercept', 'pass'].map((kind) => operationOf(kind, { name, proc }, 1));

export function programs({ nested, hooked, rejecting, thenable }) {
  const kinds = { ...results, ...(rejecting && rejections), ...(thenable && thenables) };
  const inner = fc.oneof(...changes, ...(nested ? [emits] : []));
  const behaviour = fc.record({
    result: fc.constantFrom(...Object.keys(kinds)),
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

/** With `overlapping`, each operation starts without waiting for the one before. */
export async function traceOf(
  { behaviours, operations },
  driver,
  { overlapping, trace = [] } = {},
) {
  let budget;
  const procs = behaviours.map(({ result, action }, index) => (...args) => {
    trace.push([index, ...args]);
    if (action && budget-- > 0) perform(action);
    return outcomes[result](args);
  });

  function perform({ kind, name, proc, options, args, ...how }) {
    if (kind === 'emit') return driver.emit(name, ...args);
    if (kind === 'off') return void driver.off(name, procs[proc]);
    if (kind === 'all') return void driver.all(procs[proc]);
    if (kind === 'pass') return void driver.pass(name, procs[proc]);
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

  async function attempt(operation) {
    budget = 4;
    try {
      trace.push(await perform(operation));
    } catch (error) {
      trace.push(error);
    }
    trace.push(driver.listeners('a').map((listener) => procs.indexOf(listener)));
  }

  if (overlapping) await Promise.all(operations.map(attempt));
  else for (const operation of operations) await attempt(operation);
  return JSON.stringify(trace);
}
