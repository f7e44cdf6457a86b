import { effect, reactive, toRaw } from '@vue/reactivity';
import { expect } from 'chai';
import EventEmitter from 'emitpipe';
import { deepStrictEqual } from 'node:assert';
import { EventEmitter as NodeEmitter } from 'node:events';
import { loadCopy } from '../support/copies.js';
import { createTrace, noop, range, throwing, tick, withPatched } from '../support/helpers.js';

const canGenerate = (() => {
  try {
    return new Function('return true')();
  } catch {
    return false;
  }
})();

function heat(emitter, name, ...args) {
  for (let count = 0; count < 600; count++) emitter.emit(name, ...args);
}

/** Whether an emit calls the listeners from generated code. */
function runsGenerated(emitter, name, ...args) {
  probe.wanted = true;
  emitter.emit(name, ...args);
  probe.wanted = false;
  return probe.stack.includes('hotListRunner');
}

function probe() {
  if (probe.wanted) probe.stack = new Error().stack;
}

/** The text of each function that is generated while `action` runs. */
async function generatedDuring(action) {
  const texts = [];
  const spy = new Proxy(Function, {
    construct: (target, args) => (texts.push(args.join()), new target(...args)),
  });
  await withPatched(globalThis, 'Function', spy, action);
  return texts;
}

let serial = 0;
/** A listener whose source text no other has. */
const distinct = (body = '') => new Function(`/* ${serial++} */ ${body}`);

describe('a hot list', () => {
  let emitter, trace, action;
  beforeEach(() => {
    trace = createTrace();
    action = noop;
    emitter = new EventEmitter()
      .on('a', (...args) => action(...args))
      .on('a', probe)
      .on('a', trace.of('last'));
    heat(emitter, 'a', 0);
    expect(runsGenerated(emitter, 'a', 0)).to.equal(canGenerate);
    trace.length = 0;
  });

  it('honours a listener added or removed in mid-emit', () => {
    action = () => {
      action = noop;
      emitter.off('a', emitter.listeners('a')[2]).on('a', trace.of('added'));
    };
    emitter.emit('a', 1);
    emitter.emit('a', 2);
    expect(trace).to.eql([
      ['last', 1],
      ['added', 2],
    ]);
  });

  it('honours a change of arity, and gets hot for the new one', () => {
    const argLists = [[], [1, undefined], [1], Array(10).fill(1), Array(11).fill(1)];
    for (const args of argLists) emitter.emit('a', ...args);
    expect(trace).to.eql(['last', ...argLists.slice(1).map((args) => ['last', ...args])]);
    const generated = argLists.map(
      (args) => (heat(emitter, 'a', ...args), runsGenerated(emitter, 'a', ...args)),
    );
    expect(generated).to.eql([canGenerate, canGenerate, canGenerate, canGenerate, false]);
  });

  it('honours a throw', () => {
    action = throwing(new Error('boom'));
    expect(() => emitter.emit('a', 1)).to.throw('boom');
    action = noop;
    emitter.emit('a', 2);
    expect(trace).to.eql([['last', 2]]);
  });

  it('honours every kind of result', () => {
    for (const result of [
      false,
      [2],
      [2, 3],
      [],
      { length: 1, 0: 4 },
      'a',
      { length: 1 },
      null,
      Promise.resolve(),
    ]) {
      action = () => result;
      emitter.emit('a', 1);
    }
    expect(trace).to.eql([
      ['last', 2],
      ['last', 2, 3],
      'last',
      ['last', 4],
      ...Array(4).fill(['last', 1]),
    ]);
  });

  it('honours a hook that is added later, and is hot again once it has gone', () => {
    const stop = emitter.all(trace.of('all'));
    emitter.emit('a', 1);
    stop();
    expect([runsGenerated(emitter, 'a', 2), trace]).to.eql([
      canGenerate,
      [
        ['all', 'a', 1],
        ['last', 1],
        ['last', 2],
      ],
    ]);
  });

  const edits = {
    "pushes through Node's on": [
      (added) => NodeEmitter.prototype.on.call(emitter, 'a', added),
      ['last', 'added'],
    ],
    'replaces an element': [(added) => (emitter._events.a[2] = added), ['added']],
    'truncates it': [() => (emitter._events.a.length = 2), []],
    'replaces it': [(added) => (emitter._events.a = [probe, added]), ['added']],
    'replaces the table': [(added) => (emitter._events = { a: [probe, added] }), ['added']],
  };
  for (const [edit, [apply, labels]] of Object.entries(edits)) {
    it(`honours outside code that ${edit}, and gets hot again`, () => {
      apply(trace.of('added'));
      emitter.emit('a', 1);
      expect(trace.map(([label]) => label)).to.eql(labels);
      heat(emitter, 'a', 1);
      expect(runsGenerated(emitter, 'a', 1)).to.equal(canGenerate);
    });
  }

  it('keeps working when outside code freezes it', () => {
    Object.freeze(emitter._events.a);
    emitter.emit('a', 1, 2);
    expect(trace).to.eql([['last', 1, 2]]);
  });

  it('still compares as a plain array', () => {
    deepStrictEqual(Object.keys(emitter._events.a), ['0', '1', '2']);
  });
});

describe('generated code', () => {
  it('passes this to every listener that can read it', () => {
    const seen = new Set();
    const parent = {
      note() {
        seen.add(this);
      },
    };
    const listeners = [
      parent.note,
      {
        __proto__: parent,
        viaSuper() {
          super.note();
        },
      }.viaSuper,
      function (read = () => this) {
        seen.add(read());
      },
      new Proxy(parent.note, {}),
      ...(canGenerate
        ? ['eval', '\\u0065val'].map((call) =>
            new Function(
              'seen',
              `'use strict'; return function () { seen.add(${call}('th' + 'is')) }`,
            )(seen),
          )
        : []),
    ];
    const emitter = new EventEmitter().setMaxListeners(0);
    for (const listener of listeners) emitter.on('a', listener).on('a', listener, 1);
    heat(emitter.on('a', probe), 'a');
    expect(runsGenerated(emitter, 'a')).to.equal(canGenerate);
    expect([...seen]).to.have.members([emitter]);
  });

  it('passes this to a listener whose source is hidden', async () => {
    const seen = new Set();
    const emitter = new EventEmitter().on('a', probe).on('a', function () {
      seen.add(this);
    });
    await withPatched(
      Function.prototype,
      'toString',
      () => '() => {}',
      () => heat(emitter, 'a'),
    );
    expect([runsGenerated(emitter, 'a'), ...seen]).to.have.ordered.members([canGenerate, emitter]);
  });

  it('writes nothing that a reactive Proxy can see', () => {
    const emitter = reactive(new EventEmitter()).on('a', noop).on('a', probe);
    let runs = 0;
    effect(() => (runs++, emitter.emit('a')));
    heat(emitter, 'a');
    heat(toRaw(emitter), 'a');
    heat(emitter, 'a', 1);
    expect(runs).to.equal(1);
    emitter.on('a', noop);
    expect(runs).to.be.above(1);
  });

  it('does not look at a result under pipeline: false', () => {
    const { proxy, revoke } = Proxy.revocable([], {});
    revoke();
    const trace = createTrace();
    const emitter = new EventEmitter({ pipeline: false })
      .on('a', () => proxy)
      .on('a', () => proxy, { observe: true });
    heat(emitter.on('a', trace.of('last')), 'a');
    emitter.emitResult('a');
    expect(trace).to.have.length(601);
  });

  it('keeps the options of listeners and of emitters that share them', () => {
    const trace = createTrace();
    const listeners = [() => [2], trace.of('last')];
    const lastArgOf = (options, listenerOptions) => {
      heat(
        new EventEmitter(options).on('a', listeners[0], listenerOptions).on('a', listeners[1]),
        'a',
        1,
      );
      return trace.at(-1)[1];
    };
    const seen = [
      lastArgOf(),
      lastArgOf({ pipeline: false }),
      lastArgOf({}, 1),
      lastArgOf({}, { observe: true }),
      lastArgOf({}, () => false),
    ];
    expect(seen).to.eql([2, 1, 2, 1, 1]);
  });

  it("calls a wrapper that has copied an entry's properties", () => {
    const trace = createTrace();
    const emitter = new EventEmitter().on('a', noop, 1).on('a', noop);
    emitter._events.a[0] = Object.assign(trace.of('wrapper'), emitter._events.a[0]);
    heat(emitter, 'a');
    expect(trace).to.have.length(600);
  });

  it('captures rejections', async () => {
    const trace = createTrace();
    const emitter = new EventEmitter({ captureRejections: true }).on('error', trace.of('error'));
    heat(
      emitter.on('a', noop).on('a', async (fail) => fail && Promise.reject(fail)),
      'a',
      0,
    );
    emitter.emit('a', 'why');
    await tick();
    expect(trace).to.eql([['error', 'why']]);
  });

  it('leaves frozen lists and very long ones to the plain loop', () => {
    const frozen = new EventEmitter().on('a', probe).on('a', noop);
    Object.freeze(frozen._events.a);
    const [longest, tooLong] = [32, 33].map((length) => {
      const emitter = new EventEmitter().setMaxListeners(0);
      while (emitter.listenerCount('a') < length) emitter.on('a', probe);
      return emitter;
    });
    const generated = [frozen, longest, tooLong].map(
      (emitter) => (heat(emitter, 'a'), runsGenerated(emitter, 'a')),
    );
    expect(generated).to.eql([false, canGenerate, false]);
  });

  if (!canGenerate) return;

  it("puts none of the user's text into generated code", async () => {
    const emitter = new EventEmitter({ name: 'secret' })
      .on('secret', function secret() {})
      .on('secret', distinct('"secret"'));
    const texts = await generatedDuring(() => heat(emitter, 'secret', 'secret'));
    expect(texts).to.have.length(1);
    expect(texts[0]).not.to.include('secret');
  });

  it('shares code among lists that read alike, within a bound', async function () {
    this.timeout(30_000);
    const heatList = (first) =>
      heat(
        new EventEmitter().on('a', first).on('a', () => {}),
        'a',
      );
    const generations = async (listeners) =>
      (await generatedDuring(() => listeners.forEach(heatList))).length;
    const others = Array.from({ length: 512 }, () => distinct());
    const oldest = distinct();
    expect([
      await generations([oldest, oldest]),
      await generations(others.slice(1)),
      await generations([oldest]),
    ]).to.eql([1, 511, 0]);
    expect([await generations([others[0]]), await generations([oldest])]).to.eql([1, 1]);
  });

  it('keeps the runners of the latest 512 hot lists', () => {
    const emitters = range(513).map(() => new EventEmitter().on('a', probe).on('a', noop));
    for (const emitter of emitters) heat(emitter, 'a');
    const ends = [emitters[512], emitters[1], emitters[0]];
    expect(ends.map((emitter) => runsGenerated(emitter, 'a'))).to.eql([true, true, false]);
  });

  it('is not made for thousands of lists that take turns', function () {
    if (process.env.NODE_OPTIONS?.includes('force-hot-lists')) this.skip();
    this.timeout(20_000);
    const { EventEmitter: AsShipped } = loadCopy(['emitpipe']);
    const emitters = range(2000).map(() => new AsShipped().on('a', probe).on('a', noop));
    for (let round = 0; round < 600; round++) for (const emitter of emitters) emitter.emit('a');
    expect(emitters.filter((emitter) => runsGenerated(emitter, 'a'))).to.eql([]);
  });

  it('carries on when generating fails, and tries again later', async () => {
    const emitter = new EventEmitter().on('a', probe).on('a', distinct());
    const failing = new Proxy(Function, { construct: throwing(new RangeError()) });
    expect(
      await withPatched(
        globalThis,
        'Function',
        failing,
        () => (heat(emitter, 'a'), runsGenerated(emitter, 'a')),
      ),
    ).to.equal(false);
    heat(emitter, 'a');
    expect(runsGenerated(emitter, 'a')).to.equal(true);
  });
});
