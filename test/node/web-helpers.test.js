// The browser build's helpers beside Node's own. Older Nodes differ, so there the same scripts
// are held to what the newest gives: each one states it.
import { expect } from 'chai';
import * as node from 'node:events';
import * as web from '../../dist/web/core.js';
import { createTrace, dispose, noop, rejectionOf, tick } from '../support/helpers.js';

const isNewest = parseInt(process.versions.node) >= 26;
const codeOf = async (action) => {
  try {
    await action();
    return 'fine';
  } catch (error) {
    return error.code ?? error.message ?? error;
  }
};
const codesOf = (actions) => Promise.all(actions.map(codeOf));
async function complaintOf(action) {
  const { message } = await rejectionOf((async () => action())());
  return /"(.+?)".*?( must be .+?)\. Received/.exec(message).slice(1).join('');
}
const [TYPE, RANGE] = ['ERR_INVALID_ARG_TYPE', 'ERR_OUT_OF_RANGE'];
const DONE = { value: undefined, done: true };

function pausable({ EventEmitter }, trace) {
  return Object.assign(new EventEmitter(), {
    pause: trace.of('pause'),
    resume: trace.of('resume'),
  });
}

function stoppedController() {
  const controller = new AbortController();
  controller.signal.addEventListener('abort', (event) => event.stopImmediatePropagation());
  return controller;
}

const scripts = {
  'check the arguments of once': [
    ({ once, EventEmitter }) =>
      codesOf([
        ...[null, 1, [], { signal: {} }, { signal: null }, { signal: AbortSignal.abort() }].map(
          (options) => () => once(new EventEmitter(), 'a', options),
        ),
        () => once({}, 'a'),
      ]),
    [TYPE, TYPE, TYPE, TYPE, TYPE, 'ABORT_ERR', TYPE],
  ],
  'check the arguments of on': [
    ({ on, EventEmitter }) =>
      codesOf([
        ...[
          null,
          { signal: 1 },
          { signal: AbortSignal.abort() },
          { highWaterMark: 0 },
          { highWatermark: 1.5 },
          { highWaterMark: Infinity },
          { lowWaterMark: '1' },
          { lowWatermark: 0 },
          { highWaterMark: null },
        ].map((options) => () => on(new EventEmitter(), 'a', options)),
        () => on({}, 'a'),
        () => on(new EventEmitter(), 'a').throw('text'),
      ]),
    [TYPE, TYPE, 'ABORT_ERR', RANGE, RANGE, RANGE, TYPE, RANGE, 'fine', TYPE, TYPE],
  ],
  'check the arguments of the others': [
    (library) =>
      codesOf([
        () => library.addAbortListener(undefined, noop),
        () => library.addAbortListener({}, noop),
        () => library.addAbortListener(new AbortController().signal),
        () => library.getEventListeners({}, 'a'),
        () => library.getEventListeners(new EventTarget(), 'a'),
        () => library.getMaxListeners({}),
        () => library.setMaxListeners(-1, new library.EventEmitter()),
        () => library.setMaxListeners(NaN, new EventTarget()),
        () => library.setMaxListeners(1, {}),
        () => library.listenerCount({}, 'a'),
      ]),
    [TYPE, TYPE, TYPE, TYPE, 'fine', TYPE, RANGE, RANGE, TYPE, TYPE],
  ],
  'say which argument is wrong, and what it must be': [
    ({ on, once, getEventListeners, getMaxListeners, EventEmitter }) =>
      Promise.all(
        [
          () => once(new EventEmitter(), 'a', 1),
          () => on(new EventEmitter(), 'a', { highWaterMark: 1.5 }),
          () => on(new EventEmitter(), 'a', { lowWaterMark: 1.5 }),
          () => on(new EventEmitter(), 'a').throw('text'),
          () => getEventListeners(Object.create(null), 'a'),
          () => getMaxListeners(null),
        ].map(complaintOf),
      ),
    [
      'options must be of type object',
      'options.highWaterMark must be an integer',
      'options.lowWaterMark must be an integer',
      'EventEmitter.AsyncIterator must be an instance of Error',
      'emitter must be an instance of EventEmitter or EventTarget',
      'emitter must be an instance of EventEmitter or EventTarget',
    ],
  ],
  "take 'error' for an ordinary event when it is the one asked for, or an EventTarget's": [
    async ({ on, EventEmitter }) => {
      const [source, target] = [new EventEmitter(), new EventTarget()];
      const [errors, events] = [on(source, 'error'), on(target, 'a')];
      for (const value of [1, 2]) source.emit('error', value);
      for (const type of ['error', 'a']) target.dispatchEvent(new Event(type));
      const read = async (iterator) => (await iterator.next()).value[0];
      return [await read(errors), await read(errors), (await read(events)).type];
    },
    [1, 2, 'a'],
  ],
  "wait through the emitter's own once": [
    async ({ once, EventEmitter }) => {
      const asked = [];
      class Noting extends EventEmitter {
        once(name, listener) {
          asked.push(name);
          return super.once(name, listener);
        }
      }
      const source = new Noting();
      const waiting = once(source, 'a');
      source.emit('a', 1);
      return [await waiting, asked];
    },
    [[1], ['a', 'error']],
  ],
  'settle a once whose event fires while it subscribes': [
    ({ once, EventEmitter }) => {
      class Replaying extends EventEmitter {
        on(name, listener) {
          super.on(name, listener);
          if (name === 'a') this.emit('a', 'latest');
          return this;
        }
      }
      return once(new Replaying(), 'a');
    },
    ['latest'],
  ],
  'pause and resume at the water marks': [
    async (library) => {
      const trace = createTrace();
      const source = pausable(library, trace);
      const events = library.on(source, 'a', { highWaterMark: 2, lowWaterMark: 2 });
      for (const value of [1, 2, 3, 4]) trace.push(value, source.emit('a', value));
      for (let count = 0; count < 4; count++) trace.push(`read ${(await events.next()).value}`);
      return [...trace].filter((step) => step !== true);
    },
    [1, 2, 'pause', 3, 4, 'read 1', 'read 2', 'resume', 'read 3', 'read 4'],
  ],
  'do not resume a source after the end': [
    async (library) => {
      const trace = createTrace();
      const source = pausable(library, trace);
      const events = library.on(source, 'a', { highWaterMark: 1, close: ['end'] });
      for (const name of ['a', 'a', 'end', 'a']) source.emit(name, name);
      for await (const args of events) trace.push(...args);
      return [...trace, source.eventNames()];
    },
    ['pause', 'a', 'a', []],
  ],
  'give what came before an error, then the error, then the end': [
    async ({ on, EventEmitter }) => {
      const source = new EventEmitter();
      const events = on(source, 'a');
      source.emit('a', 1);
      source.emit('error', new Error('boom'));
      return [await events.next(), await codeOf(() => events.next()), await events.next()];
    },
    [{ value: [1], done: false }, 'boom', DONE],
  ],
  'fail the first of the pending reads, and end the others': [
    async ({ on, EventEmitter }) => {
      const events = on(new EventEmitter(), 'a');
      const [first, second] = [events.next(), events.next()];
      return [events.throw(new Error('thrown in')), await codeOf(() => first), await second];
    },
    [undefined, 'thrown in', DONE],
  ],
  "inherit from the host's async iterators, and so can be disposed of": [
    async ({ on, EventEmitter }) => {
      const source = new EventEmitter();
      const events = on(source, 'a');
      await (events[Symbol.asyncDispose] ?? events.return).call(events);
      return [
        events[Symbol.asyncIterator]() === events,
        source.eventNames(),
        await events.next(),
        await events.return(),
      ];
    },
    [true, [], DONE, DONE],
  ],
  'hear an abort whose propagation is stopped': [
    async ({ addAbortListener, on, once, EventEmitter }) => {
      const [source, controller, trace] = [new EventEmitter(), stoppedController(), createTrace()];
      const { signal } = controller;
      addAbortListener(signal, (event) => trace.push(event.type));
      addAbortListener(signal, trace.of('disposed of'))[dispose]();
      const waits = [once(source, 'a', { signal }), on(source, 'a', { signal }).next()];
      controller.abort();
      return [...(await codesOf(waits.map((wait) => () => wait))), ...trace, source.eventNames()];
    },
    ['ABORT_ERR', 'ABORT_ERR', 'abort', []],
  ],
  'call an abort listener once, and soon for a past abort': [
    async ({ addAbortListener }) => {
      const [controller, trace] = [new AbortController(), createTrace()];
      addAbortListener(controller.signal, () => trace.push('early'));
      controller.abort();
      addAbortListener(controller.signal, (event) => trace.push(`late ${event.type}`));
      addAbortListener(controller.signal, trace.of('disposed of'))[dispose]();
      trace.push('returned');
      await tick();
      return [...trace];
    },
    ['early', 'returned', 'late abort'],
  ],
};

describe("the browser build's helpers", () => {
  for (const [behaviour, [script, expected]] of Object.entries(scripts)) {
    it(behaviour, async () => {
      if (isNewest) expect(await script(node), "Node's").to.eql(expected);
      expect(await script(web)).to.eql(expected);
    });
  }
});

describe('the browser build', () => {
  it('ends listeners and waits on an abort whose propagation is stopped', async () => {
    const { EventEmitter } = await import('../../dist/web/index.js');
    const controller = stoppedController();
    const { signal } = controller;
    const emitter = new EventEmitter().on('a', noop, { signal });
    const waiting = emitter.waitFor('a', { signal });
    controller.abort();
    expect([await codeOf(() => waiting), emitter.eventNames()]).to.eql(['ABORT_ERR', []]);
  });

  it("takes a polyfill's signal", () => {
    const trace = createTrace();
    const signal = Object.assign(new EventTarget(), { aborted: false });
    web.addAbortListener(signal, () => trace.push('abort'));
    for (let count = 0; count < 2; count++) signal.dispatchEvent(new Event('abort'));
    expect(trace).to.eql(['abort']);
  });

  it('scopes a bus where the runtime has AsyncLocalStorage', async () => {
    const { Bus, getPipe } = await import('../../dist/web/bus.js');
    const own = new Bus();
    expect(await own.run(async () => (await tick(), getPipe('a')))).to.equal(own.pipe('a'));
  });
});
