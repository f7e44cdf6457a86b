// A naive model of priorities, the pipeline, hooks, pipes and failures.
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

  pass(name, proc) {
    const derived = new Model(this.options);
    derived.add(name, proc, {}, {});
    this.add(name, undefined, { priority: Infinity, derived }, {});
  }

  /** Yields what each step returns, and is sent that back, awaited or not. */
  *steps(name, args) {
    const { onError, pipeline } = this.options;
    const listeners = this.listeners.filter((entry) => entry.name === name);
    const [observers, interceptors] = [[...this.observers], [...this.interceptors]];
    const result = { args, stopped: false, handled: listeners.length > 0, errors: [] };
    function* attempt(action, heeded) {
      try {
        const returned = yield action();
        if (heeded && returned === false) result.stopped = true;
        if (heeded && Array.isArray(returned)) result.args = [...returned];
      } catch (error) {
        if (!onError) throw error;
        result.errors.push(error);
      }
    }
    const entered = [];
    for (const { before, after } of interceptors) {
      if (result.stopped) break;
      entered.unshift(after);
      yield* attempt(() => before(name, ...result.args), true);
    }
    for (const observer of result.stopped ? [] : observers) {
      yield* attempt(() => observer(name, ...result.args));
    }
    for (const entry of listeners) {
      if (result.stopped) break;
      if (entry.derived) yield* entry.derived.steps(name, result.args);
      else yield* attempt(() => this.call(entry, result.args), pipeline && !entry.observe);
    }
    for (const after of entered) after(name, result);
    return result;
  }

  call(entry, args) {
    if (entry.spent || (entry.predicate && !entry.predicate(...args))) return undefined;
    entry.spent = entry.once;
    this.listeners = this.listeners.filter(({ spent }) => !spent);
    return entry.proc(...args);
  }
}

export function modelDriver(options, method) {
  const model = new Model(options);
  const finish = method === 'emitAsync' ? finishAwaiting : finishNow;
  return {
    add: (...args) => model.add(...args),
    off: (...args) => model.off(...args),
    all: (listener) => model.observers.push(listener),
    intercept: (interceptor) => model.interceptors.push(interceptor),
    pass: (...args) => model.pass(...args),
    emit(name, ...args) {
      const result = finish(model.steps(name, args));
      return method === 'emit' ? result.handled : result;
    },
    listeners: (name) =>
      model.listeners.filter((entry) => entry.name === name).map(({ proc }) => proc),
  };
}
