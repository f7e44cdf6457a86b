import { expect } from 'chai';
import EventEmitter, {
  emitParallel,
  errorMonitor,
  iterate,
  pattern,
  pipe,
  subscribe,
  waitFor,
  waitForAny,
} from 'emitpipe';
import { ANY, attach, onEvent } from 'emitpipe/bus';
import { record } from 'emitpipe/testing';
import OtherEmitter from 'eventemitter3';
import fc from 'fast-check';
import {
  countingController,
  createTrace,
  expectBadType,
  host,
  noop,
  rejectionOf,
  throwing,
  thrownBy,
  tick,
} from '../support/helpers.js';

function hears(given, name) {
  const emitter = new EventEmitter();
  subscribe(emitter, given, noop);
  return emitter.emit(name);
}

function naivelyMatches([wanted, ...moreWanted], segments) {
  if (wanted === undefined) return !segments.length;
  if (wanted === '**') {
    return [...segments, 0].some((_, skipped) =>
      naivelyMatches(moreWanted, segments.slice(skipped)),
    );
  }
  return (
    segments.length > 0 &&
    ['*', segments[0]].includes(wanted) &&
    naivelyMatches(moreWanted, segments.slice(1))
  );
}

describe('a pattern', () => {
  const cases = [
    ['a.*', ['a.b', 'a.*', 'a.'], ['a', 'a.b.c', 'b.a']],
    ['a.**.c', ['a.c', 'a.c.x.c'], ['a.c.x', 'c']],
    ['**.c', ['c', 'c.c.c'], ['cc']],
    [
      '**',
      ['', 'a', 'a.b', 1, 'error.db'],
      [Symbol('a'), 'newListener', 'removeListener', errorMonitor],
    ],
    ['a*.b', ['a*.b'], ['ab.b']],
    ['__proto__.*', ['__proto__.constructor'], ['constructor.a']],
  ];
  for (const [text, matched, others] of cases) {
    it(`${text} matches what it should`, () => {
      expect([...matched, ...others].filter((name) => hears(pattern(text), name))).to.eql(matched);
    });
  }

  it('takes a delimiter of any length', () => {
    const given = pattern('a::*', { delimiter: '::' });
    expect(['a::b.c', 'a::b::c', 'a.b', 'a::'].map((name) => hears(given, name))).to.eql([
      true,
      false,
      false,
      true,
    ]);
    expect({ ...given }).to.eql({ text: 'a::*', delimiter: '::' });
  });

  it('matches as a naive model does, among others that come and go', () => {
    const joined = (...parts) =>
      fc.array(fc.constantFrom(...parts), { minLength: 1, maxLength: 5 });
    const subscriptions = fc.array(fc.tuple(joined('a', 'b', '*', '**'), fc.boolean()), {
      maxLength: 8,
    });
    const property = fc.property(
      subscriptions,
      joined('a', 'b', '', '*', '**'),
      (texts, segments) => {
        const [emitter, heard] = [new EventEmitter(), []];
        const stops = texts.map(([text], index) =>
          subscribe(emitter, pattern(text.join('.')), () => void heard.push(index)),
        );
        texts.forEach(([, stays], index) => stays || stops[index]());
        emitter.emit(segments.join('.'));
        expect(heard).to.eql(
          [...texts.keys()].filter(
            (index) => texts[index][1] && naivelyMatches(texts[index][0], segments),
          ),
        );
      },
    );
    fc.assert(property, { seed: 20260, numRuns: 2000 });
  });

  it('finishes where backtracking would not', () => {
    expect(hears(pattern(`${'**.a.'.repeat(40)}b`), 'a.'.repeat(400))).to.equal(false);
  });

  it('refuses a text or a delimiter that is empty or no string', () => {
    expectBadType(() => pattern(1), 'text', 'of type string');
    expectBadType(() => pattern('a', '/'), 'options', 'of type object');
    expectBadType(() => pattern('a', { delimiter: null }), 'options.delimiter', 'of type string');
    for (const [action, name] of [
      [() => pattern(''), 'text'],
      [() => pattern('a', { delimiter: '' }), 'options.delimiter'],
    ]) {
      expect(thrownBy(action)).to.include({
        code: 'ERR_INVALID_ARG_VALUE',
        message: `The "${name}" must not be empty`,
      });
    }
  });

  it('is refused where one name is meant', async () => {
    const [emitter, all] = [new EventEmitter(), pattern('**')];
    for (const wait of [waitFor(emitter, all), emitter.waitFor(all), record(emitter).next(all)].map(
      rejectionOf,
    )) {
      expect((await wait).message).to.include('must be of type string or symbol');
    }
    expect(thrownBy(() => emitter.on(all, noop)))
      .to.include({ code: 'ERR_INVALID_ARG_TYPE' })
      .and.property('message')
      .to.include('subscribe');
    expect((await rejectionOf(waitForAny(new EventTarget(), ['a', all]))).message).to.include(
      'to take a pattern',
    );
    expect(emitter.eventNames()).to.eql([]);
  });

  it('takes no options from the index that map passes', () => {
    expect(['a.*'].map(pattern)[0].delimiter).to.equal('.');
  });

  it('says why an EventTarget cannot take it', () => {
    expect(() => subscribe(new EventTarget(), pattern('*'), noop)).to.throw(
      '"emitter" argument must be an EventEmitter, to take a pattern',
    );
  });
});

describe("a pattern's listener", () => {
  const error = new host.Error('boom');
  let emitter, trace;
  beforeEach(() => {
    emitter = new EventEmitter();
    trace = createTrace();
  });

  for (const method of ['emit', 'emitResult', 'emitAsync']) {
    it(`runs in the pipeline of ${method} by priority, and last on a tie, on a list that was hot`, async () => {
      emitter.on('a.b', trace.of('plain')).on('a.b', noop);
      for (let count = 0; count < 700; count++) emitter.emit('a.b', 0);
      subscribe(emitter, pattern('*.b'), trace.of('tie'));
      emitter.on('a.b', trace.of('added later'));
      subscribe(emitter, pattern('a.*'), (_, value) => value > 0 && [value * 2], 10);
      for (let count = 0; count < 700; count++) emitter.emit('a.b', 0);
      expect(trace.splice(0)).to.have.length(700);
      await emitter[method]('a.b', 0);
      await emitter[method]('a.b', 1);
      expect(trace).to.eql([
        ['plain', 2],
        ['added later', 2],
        ['tie', 'a.b', 2],
      ]);
    });
  }

  it('is told its own event after a nested emit and an await', async () => {
    subscribe(
      emitter,
      pattern('a.*'),
      async (name) => void (name === 'a.outer' && emitter.emit('a.inner'), await tick()),
    );
    subscribe(emitter, pattern('a.*'), trace.of('heard'));
    await Promise.all(['a.outer', 'a.other'].map((name) => emitter.emitAsync(name)));
    expect(trace.map(([, name]) => name)).to.eql(['a.inner', 'a.outer', 'a.other']);
  });

  it('hears an event once, however many items match', () => {
    const items = [
      'a.b',
      1,
      '1',
      pattern('a.*'),
      pattern('a.*'),
      pattern('a/**', { delimiter: '/' }),
      pattern('**.b'),
    ];
    const stop = subscribe(emitter, items, trace.of('heard'));
    for (const name of ['a.b', 'a/x.b', 1, 'c']) emitter.emit(name);
    expect([trace, emitter.eventNames()]).to.eql([
      [
        ['heard', 'a.b'],
        ['heard', 'a/x.b'],
        ['heard', 1],
      ],
      [],
    ]);
    stop();
    expect([emitter.emit('a.b'), emitter.emit(1)]).to.eql([false, false]);
  });

  it("hears 'error' only where it is named", () => {
    subscribe(emitter, pattern('**'), trace.of('all'));
    expect(thrownBy(() => emitter.emit('error', error))).to.equal(error);
    subscribe(emitter, ['error', pattern('**')], trace.of('named'));
    emitter.emit('error', error);
    expect(trace).to.eql([['named', 'error', error]]);
  });

  it('is not shown, and ends alone or with removeAllListeners()', () => {
    const listener = trace.of('heard');
    const controller = countingController();
    const stops = [1, 2].map(() =>
      subscribe(emitter, ['b', pattern('a.*')], listener, { signal: controller.signal }),
    );
    expect([emitter.listeners('a.b'), emitter.listenerCount('a.b'), emitter.eventNames()]).to.eql([
      [],
      0,
      [],
    ]);
    emitter.on('a.*', trace.of('literal'));
    stops[0]();
    for (const name of ['a.b', 'a.*', 'b']) emitter.removeAllListeners('a.b').emit(name);
    expect(trace).to.eql([['heard', 'a.b'], 'literal', ['heard', 'a.*'], ['heard', 'b']]);
    expect([emitter.removeAllListeners().emit('a.b'), controller.listening()]).to.eql([false, 0]);
  });

  it('takes the listener options', () => {
    const controller = new AbortController();
    const options = {
      predicate: (value) => value > 0,
      observe: true,
      context: trace,
      signal: controller.signal,
      priority: 1,
    };
    function listener(...args) {
      this.push(args);
      return false;
    }
    subscribe(emitter.on('a', trace.of('plain')), pattern('*'), listener, options);
    for (const value of [0, 1]) emitter.emit('a', value);
    controller.abort();
    subscribe(emitter, pattern('*'), listener, options);
    emitter.emit('a', 2);
    expect(trace).to.eql([
      ['plain', 0],
      ['a', 1],
      ['plain', 1],
      ['plain', 2],
    ]);
  });

  it('answers to onError, and has its place in emitParallel', async () => {
    emitter = new EventEmitter({ onError: trace.of('onError') }).on('a', () => 'plain');
    subscribe(emitter, pattern('*'), throwing(error), 1);
    subscribe(emitter, pattern('*'), (name) => name);
    expect([await emitParallel(emitter, 'a'), trace]).to.eql([
      [undefined, 'plain', 'a'],
      [['onError', error, 'a']],
    ]);
  });

  it("is not added to an emitter by the emitter's heir", () => {
    subscribe(emitter, pattern('a.*'), noop);
    subscribe(Object.create(emitter), pattern('b.*'), noop);
    expect(emitter.emit('b.b')).to.equal(false);
  });

  it("only observes on another package's emitter, and leaves it as it was", () => {
    const other = new OtherEmitter().on('a.b', trace.of('plain'));
    const stops = [
      subscribe(other, ['a.b', pattern('a.*')], trace.of('mixed', false)),
      subscribe(other, pattern('*.c'), trace.of('second')),
    ];
    other.emit('a.b', 1);
    expect(other.emit('a.c', 2)).to.equal(false);
    stops[0]();
    other.emit('a.c', 3);
    stops[1]();
    expect(trace).to.eql([
      ['plain', 1],
      ['mixed', 'a.b', 1],
      ['mixed', 'a.c', 2],
      ['second', 'a.c', 2],
      ['second', 'a.c', 3],
    ]);
    expect([Object.hasOwn(other, 'emit'), other.listenerCount('a.b')]).to.eql([false, 1]);
  });
});

describe('a pattern is taken', () => {
  let emitter, trace;
  beforeEach(() => {
    emitter = new EventEmitter().on('a.b', (value) => [value * 2]);
    trace = createTrace();
  });

  it('by waitForAny', async () => {
    const waiting = waitForAny(emitter, ['x', pattern('a.*')], (value) => value > 2);
    for (const value of [1, 2]) emitter.emit('a.b', value);
    expect([await waiting, emitter.emit('a.c')]).to.eql([{ event: 'a.b', args: [4] }, false]);
    const { message } = await rejectionOf(waitForAny(emitter, pattern('a.*'), { timeout: 0 }));
    expect(message).to.match(/waiting for pattern\('?a\.\*'?\) on/);
  });

  it('by iterate, also in until', async () => {
    const events = iterate(emitter, pattern('a.*'), { until: pattern('*.end') });
    for (const name of ['a.b', 'b.b', 'a.end', 'a.late']) emitter.emit(name, 1);
    for await (const { event, args } of events) trace.push([event, ...args]);
    expect(trace).to.eql([
      ['a.b', 2],
      ['a.end', 1],
    ]);
  });

  it('by tap.on and tap.pass, which emitAsync awaits', async () => {
    const derived = pipe(emitter, (tap) => {
      tap.on(pattern('a.*'), trace.of('tap', false));
      tap.pass('a.b', pattern('a.*'));
    });
    derived.on('a.b', (value) => tick().then(() => trace.push(['derived', value])));
    await emitter.emitAsync('a.b', 1);
    derived.close();
    expect([trace, emitter.emit('a.c')]).to.eql([
      [
        ['tap', 'a.b', 2],
        ['derived', 2],
      ],
      false,
    ]);
  });

  it('by onEvent', () => {
    const subscriber = { hear: trace.of('heard'), watch: trace.of('any') };
    onEvent(['a.b', pattern('a.*')], 1)(subscriber, 'hear', { value: noop });
    onEvent([ANY, pattern('none.*')])(subscriber, 'watch', { value: noop });
    const detach = attach(subscriber, emitter);
    emitter.emit('a.b', 1);
    detach();
    expect([trace, emitter.emit('a.c')]).to.eql([
      [
        ['any', 'a.b', 1],
        ['heard', 'a.b', 1],
      ],
      false,
    ]);
  });
});

describe('the names that a pattern has met', () => {
  it('are heard alike however many there are, and after subscriptions have changed', () => {
    const emitter = new EventEmitter();
    const heard = { first: 0, second: 0 };
    const stop = subscribe(emitter, pattern('order.*'), () => void heard.first++);
    const emitAll = () => {
      for (let id = 0; id < 5000; id++) {
        expect([emitter.emit(`user.${id}`), emitter.emit(`order.${id}`)]).to.eql([false, true]);
      }
    };
    emitAll();
    subscribe(emitter, pattern('order.**'), () => void heard.second++);
    emitter.emit('order.4999');
    stop();
    emitter.emit('order.4999');
    emitAll();
    expect(heard).to.eql({ first: 5001, second: 5002 });
  });
});
