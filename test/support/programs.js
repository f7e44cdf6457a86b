// Random programs for the property tests, and the way to run one and get its trace.
import fc from 'fast-check';

/** Gathers the events that a wait gives, and then how it ended. */
function outcomeOf(emitter, { pattern, iterate, waitForAny }, plan) {
  const { iterates, names, until, limit, ...options } = plan;
  const events = names.map((name) => (name === '*' ? pattern(name) : name));
  const outcome = [];
  async function read() {
    if (!iterates) outcome.push(await waitForAny(emitter, events, options));
    else
      for await (const event of iterate(emitter, events, { ...options, until, limit }))
        outcome.push(event);
  }
  read().then(
    () => outcome.push('done'),
    () => outcome.push('rejected'),
  );
  return outcome;
}

/** What subclasses and tracers make of `on`. */
const overrides = {
  twoArguments: (on) => (name, listener) => on(name, listener),
  defaultOptions:
    (on) =>
    (name, listener, options = {}) =>
      on(name, listener, options),
  wrapping: (on) => (name, listener) => on(name, (...args) => listener(...args)),
};

/** `options.override` is a key of `overrides`, or a function that binds an emitter to a tracer. */
export function emitterDriver(emitpipe, { override, ...options }, defaultMethod) {
  const { allowIf, EventEmitter, emitParallel, intercept, pattern, subscribe } = emitpipe;
  const emitter = new EventEmitter(options).setMaxListeners(0);
  if (typeof override === 'function') override(emitter);
  else if (override) emitter.on = overrides[override](emitter.on.bind(emitter));
  const adders = [
    ['on', 'prependListener'],
    ['once', 'prependOnceListener'],
  ];
  return {
    emitter,
    pass: (name, proc) => emitter.pipe((tap) => tap.pass(name)).on(name, proc),
    add(name, proc, given, { once, prepend }) {
      if (override) subscribe(emitter, name, proc, { ...given, once });
      else
        emitter[adders[+once][+prepend]](name, proc, Object.keys(given).length ? given : undefined);
    },
    allowIf: (name, check, label) =>
      name === '*'
        ? allowIf(emitter, pattern(name), (_, ...args) => check(...args), { label })
        : allowIf(emitter, name, check, { label }),
    subscriptions: (name) =>
      emitpipe.subscriptions(emitter, name).filter(({ kind }) => kind !== 'recorder'),
    off: (name, proc) => emitter.off(name, proc),
    all: (listener) => emitter.all(listener),
    intercept: (interceptor) => intercept(emitter, interceptor),
    subscribe: (name, proc, given, { once }) =>
      subscribe(emitter, pattern(name), (_, ...args) => proc(...args), {
        label: proc.name,
        ...given,
        once,
      }),
    wait: (plan) => outcomeOf(emitter, emitpipe, plan),
    emit: (name, args, method = defaultMethod) =>
      method === 'emitParallel'
        ? emitParallel(emitter, name, ...args)
        : emitter[method](name, ...args),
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
    throw { code: 'thrown' };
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
      label: fc.constant('own'),
      predicate: fc.constantFrom('even', 'even', 'throw'),
    },
    { requiredKeys: [] },
  ),
  fc.record({ guard: fc.constant(true), priority: fc.constantFrom(0, 50, Infinity) }),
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
const hooks = [
  ...['all', 'pass'].map((kind) => operationOf(kind, { name, proc }, 1)),
  operationOf('intercept', { proc, hasAfter: fc.boolean() }, 1),
  operationOf('check', { name: fc.constantFrom('a', 'b', '*'), proc }, 1),
];
const override = fc.constantFrom(undefined, undefined, undefined, ...Object.keys(overrides));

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
      override,
    }),
    behaviours: fc.array(behaviour, { minLength: 5, maxLength: 5 }),
    operations: fc.array(fc.oneof(...changes, emits, ...(hooked ? hooks : [])), {
      maxLength: 30,
      size: 'max',
    }),
  });
}

const anyName = fc.constantFrom('a', 'a', 'b', 'c');
const someNames = (minLength) => fc.uniqueArray(anyName, { minLength, maxLength: 2 });
const emitBy = (weight, ...methods) =>
  operationOf(
    'emit',
    { name: anyName, args: fc.tuple(fc.nat(9)), method: fc.constantFrom(...methods) },
    weight,
  );
const waitPlan = fc.record({
  iterates: fc.boolean(),
  names: fc.oneof({ weight: 3, arbitrary: someNames(1) }, fc.constant(['*'])),
  until: someNames(0),
  rejectOn: someNames(0),
  limit: fc.constantFrom(2, Infinity, Infinity),
  priority: fc.constantFrom(Infinity, Infinity, 50),
  predicate: fc.constantFrom(undefined, undefined, predicates.even),
});
const subscription = {
  name: fc.constantFrom('a', '*'),
  proc,
  options: listenerOptions,
  once: fc.boolean(),
};

/**
 * Programs with every way to emit, and with waits. A listener may be `slow`: its promise settles at
 * a later `release`. So emits overlap, in an order that no count of microtasks decides.
 */
export function mixedPrograms() {
  const behaviour = fc.record({
    result: fc.constantFrom('nothing', 'nothing', 'nothing', 'stop', 'shift', 'throw', 'stopLater'),
    slow: fc.constantFrom(false, false, true),
    action: fc.option(fc.oneof(...changes, emitBy(40, 'emit', 'emitResult')), { freq: 3 }),
  });
  const operation = fc.oneof(
    ...changes,
    ...hooks,
    operationOf('subscribe', subscription, 3),
    operationOf('wait', { plan: waitPlan }, 10),
    operationOf('release', { index: fc.nat(3) }, 8),
    emitBy(20, 'emit', 'emitResult', 'emitAsync', 'emitAsync', 'emitParallel'),
  );
  return fc.record({
    options: fc.record({
      pipeline: fc.constantFrom(true, true, false),
      onError: fc.boolean(),
      override,
    }),
    behaviours: fc.array(behaviour, { minLength: 5, maxLength: 5 }),
    operations: fc.array(operation, { maxLength: 40, size: 'max' }),
  });
}

/** Lets all happen that waits for no `release`. */
async function runMicrotasks() {
  for (let count = 0; count < 200; count++) await undefined;
}

/** Errors are compared by their code or by what they gather, and results with who stopped them. */
function comparable(_, value) {
  if (value instanceof AggregateError) return value.errors;
  if (value?.kind) return `${value.kind} ${value.label} ${value.priority}`;
  if (value?.stopped) return { ...value, stoppedBy: value.stoppedBy };
  return value?.code ?? value;
}

/** So that a check lets some events through, no result counts as `true`. */
function verdictOf(result) {
  if (result instanceof Promise) {
    const verdict = result.then(verdictOf);
    verdict.catch(() => {});
    return verdict;
  }
  return result ?? true;
}

/** With `overlapping`, each operation starts without waiting for the one before. */
export async function traceOf(
  { behaviours, operations },
  driver,
  { overlapping, mixed, trace = [] } = {},
) {
  let budget;
  const releases = [];
  const procs = behaviours.map(({ result, action, slow }, index) => (...args) => {
    trace.push([index, ...args]);
    if (action && budget-- > 0) perform(action);
    if (!slow) return outcomes[result](args);
    const later = new Promise((release) => releases.push(release)).then(() =>
      outcomes[result](args),
    );
    later.catch(() => {});
    return later;
  });
  procs.forEach((proc, index) => Object.defineProperty(proc, 'name', { value: `proc${index}` }));

  function perform({ kind, name, proc, options, args, method, plan, index, ...how }) {
    if (kind === 'emit') return driver.emit(name, args, method);
    if (kind === 'wait') return driver.wait(plan);
    if (kind === 'release') return releases.splice(index % releases.length, 1)[0]?.();
    if (kind === 'off') return void driver.off(name, procs[proc]);
    if (kind === 'all') return void driver.all(procs[proc]);
    if (kind === 'pass') return void driver.pass(name, procs[proc]);
    const label = `${kind}${proc}`;
    if (kind === 'check')
      return void driver.allowIf(name, (...rest) => verdictOf(procs[proc](...rest)), label);
    if (kind === 'add' || kind === 'subscribe') {
      const given = {
        ...options,
        ...(options.predicate && { predicate: predicates[options.predicate] }),
      };
      return void driver[kind](name, procs[proc], given, how);
    }
    const after = (event, result) => trace.push(JSON.stringify([event, result], comparable));
    const before = (_, ...rest) => procs[proc](...rest);
    return void driver.intercept({ before, after: how.hasAfter ? after : undefined, label });
  }

  async function attempt(operation) {
    budget = 4;
    const outcome = [];
    const settled = (async () => outcome.push(await perform(operation)))().catch((error) =>
      outcome.push(error),
    );
    await (mixed ? runMicrotasks() : settled);
    trace.push(outcome);
    trace.push(driver.listeners('a').map((listener) => procs.indexOf(listener)));
    trace.push(driver.subscriptions('a'));
  }

  if (overlapping) await Promise.all(operations.map(attempt));
  else for (const operation of operations) await attempt(operation);
  return JSON.stringify(trace, comparable);
}
