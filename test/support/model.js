// A naive model of the docs: priorities, the pipeline, guards, checks, hooks, patterns, pipes and failures.
import { ModelWait } from './model-wait.js';

const isPromise = (value) => typeof value?.then === 'function';

function finishNow(steps) {
  let step = steps.next();
  while (!step.done) step = steps.next(step.value);
  return step.value;
}

async function finishAwaiting(steps) {
  let step = steps.next();
  while (!step.done) {
    step = await Promise.resolve(step.value).then(
      (value) => steps.next(value),
      (error) => steps.throw(error),
    );
  }
  return step.value;
}

const byPriority = (a, b) => (a.priority === b.priority ? 0 : a.priority - b.priority);

function recordOf({ guard, wait, derived, label = '', priority }) {
  const kind = (guard && 'guard') || (wait && 'wait') || (derived && 'tap') || 'listener';
  return { kind, label, priority };
}

const isFor = (name) => (entry) => [name, '*'].includes(entry.name);

class Model {
  listeners = [];
  observers = [];
  interceptors = [];
  checks = [];
  turns = 0;

  constructor(options) {
    this.options = options;
  }

  /** A `hidden` listener came with a pattern. The name `'*'` is the pattern for all. */
  add(name, proc, { priority = 50, ...options }, { once, prepend }) {
    this.listeners[prepend ? 'unshift' : 'push']({
      name,
      proc,
      label: proc?.name,
      priority,
      once,
      ...options,
    });
    this.listeners.sort((a, b) => byPriority(a, b) || !!a.hidden - !!b.hidden);
  }

  shown(name) {
    return this.listeners.filter((entry) => entry.name === name && !entry.hidden);
  }

  subscriptions(name) {
    return [
      ...this.interceptors.map(({ label }) => ({ kind: 'interceptor', label })),
      ...this.checks.filter(isFor(name)).map(({ label }) => ({ kind: 'check', label })),
      ...this.observers.map((observer) => ({ kind: 'all', label: observer.name })),
      ...this.listeners.filter(isFor(name)).map(recordOf),
    ];
  }

  remove(isRemoved) {
    this.listeners = this.listeners.filter((entry) => !isRemoved(entry));
  }

  off(name, proc) {
    const last = this.shown(name).findLast((entry) => entry.proc === proc);
    this.remove((entry) => entry === last);
  }

  pass(name, proc) {
    const derived = new Model(this.options);
    derived.add(name, proc, {}, {});
    this.add(name, undefined, { priority: Infinity, derived }, {});
  }

  emit(method, name, args) {
    const steps = this.steps(method, name, args);
    if (method === 'emit') return finishNow(steps).handled;
    return (method === 'emitResult' ? finishNow : finishAwaiting)(steps);
  }

  /** Yields what each step returns, and is sent that back, awaited or not. */
  *steps(method, name, args) {
    const listeners = this.listeners.filter(isFor(name));
    const waits = listeners.flatMap(({ wait }) => wait ?? []);
    const result = { args, stopped: false, handled: listeners.length > 0, errors: [] };
    const emit = { method, name, result, waits, began: ++this.turns, turn: this.turns };
    for (const wait of waits) wait.expect(emit);
    try {
      const [observers, interceptors] = [[...this.observers], [...this.interceptors]];
      const checks = this.checks.filter(isFor(name));
      const entered = [];
      for (const { before, after, label } of interceptors) {
        if (result.stopped) break;
        entered.unshift(after);
        yield* this.attempt(emit, () => before(name, ...result.args), { heeded: true });
        if (result.stopped) result.stoppedBy = { kind: 'interceptor', label };
      }
      for (const { check, label } of checks) {
        if (result.stopped) break;
        yield* this.attempt(emit, () => check(...result.args), { guard: true, isCheck: true });
        if (result.stopped) result.stoppedBy = { kind: 'check', label };
      }
      for (const observer of result.stopped ? [] : observers) {
        yield* this.attempt(emit, () => observer(name, ...result.args));
      }
      const parallel = method === 'emitParallel';
      const results = yield* (parallel ? this.allAtOnce : this.inTurn).call(this, emit, listeners);
      for (const after of entered) after?.(name, result);
      return parallel ? results : result;
    } finally {
      for (const wait of waits) wait.forget(emit);
    }
  }

  *inTurn(emit, listeners) {
    const results = new Map();
    for (const entry of listeners) {
      if (emit.result.stopped) break;
      const { guard, observe } = entry;
      const heeded = guard || (this.options.pipeline && !observe);
      const call = () => this.call(entry, emit);
      results.set(entry, yield* this.attempt(emit, call, { heeded, guard }));
      if (emit.result.stopped) emit.result.stoppedBy = recordOf(entry);
    }
    return results;
  }

  *allAtOnce(emit, listeners) {
    const guards = listeners.filter(({ guard }) => guard);
    let results;
    try {
      results = yield* this.inTurn(emit, guards);
    } catch (error) {
      throw [error];
    }
    if (emit.result.stopped) return [];
    const others = listeners.filter(({ guard }) => !guard);
    const started = others.map(async (entry) => {
      try {
        const returned = this.call(entry, emit);
        results.set(entry, isPromise(returned) ? await returned : returned);
      } catch (error) {
        this.fail(emit, error);
      }
    });
    const outcomes = yield* this.pause(emit, Promise.allSettled(started));
    const failures = outcomes.filter(({ status }) => status === 'rejected');
    if (failures.length) throw failures.map(({ reason }) => reason);
    return listeners
      .filter(({ proc }) => proc)
      .map((entry) => (entry.observe ? undefined : results.get(entry)));
  }

  *attempt(emit, action, { heeded, guard, isCheck } = {}) {
    const { result } = emit;
    try {
      const returned = yield* this.pause(emit, action());
      if (isPromise(returned)) {
        returned.then(undefined, this.options.onError ?? (() => {}));
        if (guard) throw { code: 'ERR_INVALID_RETURN_VALUE' };
      }
      if (isCheck && returned && returned !== true) throw { code: 'ERR_INVALID_RETURN_VALUE' };
      if (isCheck && !returned) result.stopped = true;
      if (heeded && returned === false) result.stopped = true;
      if (heeded && Array.isArray(returned)) result.args = [...returned];
      return returned;
    } catch (error) {
      result.stopped ||= !!guard;
      return this.fail(emit, error);
    }
  }

  /** An emit gives up its turn while it awaits a promise, and then takes a new one. */
  *pause(emit, returned) {
    if (['emit', 'emitResult'].includes(emit.method)) return yield returned;
    if (!isPromise(returned)) {
      emit.isBetweenSteps = true;
      yield returned;
      emit.isBetweenSteps = false;
      return returned;
    }
    emit.turn = Infinity;
    for (const wait of emit.waits) wait.update();
    try {
      return yield returned;
    } finally {
      emit.turn = ++this.turns;
    }
  }

  fail({ result }, error) {
    if (!this.options.onError) throw error;
    result.errors.push(error);
    this.options.onError(error);
  }

  call(entry, emit) {
    const { args } = emit.result;
    if (entry.wait) return entry.wait.hear(emit, args);
    if (entry.derived) {
      const passed = entry.derived.emit(emit.method, emit.name, args);
      return isPromise(passed) ? passed.then(() => {}) : undefined;
    }
    if (entry.spent || (entry.predicate && !entry.predicate(...args))) return undefined;
    entry.spent = entry.once;
    this.remove(({ spent }) => spent);
    return entry.proc(...args);
  }
}

export function modelDriver(options, defaultMethod) {
  const model = new Model(options);
  return {
    add: (name, proc, given, how) =>
      model.add(name, proc, given, { ...how, prepend: how.prepend && !options.override }),
    off: (...args) => model.off(...args),
    subscribe: (name, proc, given, { once }) =>
      model.add(
        name,
        (...args) => proc(...args),
        { label: proc.name, ...given, hidden: true },
        { once },
      ),
    all: (listener) => model.observers.push(listener),
    intercept: (interceptor) => model.interceptors.push(interceptor),
    allowIf: (name, check, label) => model.checks.push({ name, check, label }),
    subscriptions: (name) => model.subscriptions(name),
    pass: (...args) => model.pass(...args),
    wait: (plan) => new ModelWait(model, plan).outcome,
    emit: (name, args, method = defaultMethod) => model.emit(method, name, args),
    listeners: (name) => model.shown(name).map(({ proc }) => proc),
  };
}
