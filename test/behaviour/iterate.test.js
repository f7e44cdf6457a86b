import { expect } from 'chai';
import EventEmitter, { iterate } from 'emitpipe';
import {
  countingController,
  drain,
  expectBadType,
  expectCoded,
  noop,
  rejectionOf,
  throwing,
  thrownBy,
  tick,
} from '../support/helpers.js';

const asyncDispose = Symbol.asyncDispose ?? Symbol.for('Symbol.asyncDispose');

describe('iterate', () => {
  let emitter;
  beforeEach(() => (emitter = new EventEmitter()));
  const emitEach = (...values) => values.forEach((value) => emitter.emit('a', value));

  it('gives events that came before a read and after it', async () => {
    const events = iterate(emitter, ['a', 'b'], { limit: 3 });
    const early = events.next();
    for (const name of ['a', 'b', 'c', 'a', 'b']) emitter.emit(name, name, 1);
    expect(emitter.eventNames()).to.eql([]);
    expect(await early).to.eql({ value: { event: 'a', args: ['a', 1] }, done: false });
    expect(await drain(events)).to.eql(['b', 'a']);
  });

  it('gets the final args by default, and earlier ones by priority', async () => {
    const iterators = [{}, { priority: 1 }].map((options) =>
      iterate(emitter, 'a', { ...options, limit: 1 }),
    );
    emitter.on('a', (value) => [value * 2]).emit('a', 1);
    expect(await Promise.all(iterators.map(drain))).to.eql([[2], [1]]);
  });

  const waysOut = {
    'the limit': [{ limit: 2 }, () => emitEach(2), [1, 2]],
    'a limit of 0': [{ limit: 0 }, noop, []],
    'an until event': [{ until: ['end'] }, () => emitter.emit('end'), [1]],
    "'error' as an until event": [
      { until: 'error' },
      () => emitter.emit('error', new RangeError()),
      [1],
    ],
    'an error': [{}, () => emitter.emit('error', new RangeError()), [1, 'RangeError']],
    'a rejectOn event': [{ rejectOn: ['close'] }, () => emitter.emit('close'), [1, 'Error']],
    'an abort': [{}, (_, controller) => controller.abort(), [1, 'AbortError']],
    'a throwing predicate': [
      { predicate: (value) => value < 2 || throwing(new TypeError())() },
      () => emitEach(2),
      [1, 'TypeError'],
    ],
    return: [{}, (events) => events.return(), []],
    disposal: [{}, (events) => events[asyncDispose](), []],
  };
  for (const [way, [options, leave, expected]] of Object.entries(waysOut)) {
    it(`leaves nothing behind after ${way}`, async () => {
      const controller = countingController();
      const events = iterate(emitter, 'a', { ...options, signal: controller.signal });
      emitEach(1);
      leave(events, controller);
      expect([emitter.eventNames(), controller.listening()]).to.eql([[], 0]);
      expect([await drain(events), await events.next()]).to.eql([
        expected,
        { value: undefined, done: true },
      ]);
    });
  }

  it('ends pending reads on a break, and rejects the first for a past abort', async () => {
    const events = iterate(emitter, 'a');
    const pending = [events.next(), events.next()];
    expect([await events.return(), ...(await Promise.all(pending))]).to.eql(
      Array(3).fill({ value: undefined, done: true }),
    );
    expect(await drain(iterate(emitter, 'a', { signal: AbortSignal.abort() }))).to.eql([
      'AbortError',
    ]);
    expect(emitter.eventNames()).to.eql([]);
  });

  for (const [last, ending] of [
    ['end', []],
    ['close', ['Error']],
  ]) {
    it(`keeps the order under an async predicate, up to ${last}`, async () => {
      const predicate = async (value) => (value === 1 && (await tick()), value !== 2);
      const events = iterate(emitter, 'a', { predicate, until: 'end', rejectOn: ['close'] });
      emitEach(1, 2, 3);
      emitter.emit(last);
      expect(emitter.eventNames()).to.eql([]);
      expect(await drain(events)).to.eql([1, 3, ...ending]);
    });
  }

  it('asks an async predicate about no more events than its limit could need', async () => {
    const asked = [];
    const predicate = async (value) => (
      asked.push(value),
      value < 4 ? value !== 2 : throwing(new Error())()
    );
    const events = iterate(emitter, 'a', { predicate, limit: 2 });
    emitEach(1, 2, 3, 4, 5);
    expect([await drain(events), asked]).to.eql([
      [1, 3],
      [1, 2, 3],
    ]);
  });

  it('times out as a whole, behind what it has heard', async () => {
    const events = iterate(emitter, 'a', { timeout: 0 });
    emitEach(1);
    expect([await drain(events), emitter.eventNames()]).to.eql([[1, 'TimeoutError'], []]);
  });

  it('ends on throw, and rejects with that error', async () => {
    const [events, error] = [iterate(emitter, 'a'), new Error()];
    emitEach(1);
    expect([
      await rejectionOf(events.throw(error)),
      await drain(events),
      emitter.eventNames(),
    ]).to.eql([error, [], []]);
  });

  it('takes a bare predicate, and an EventTarget', async () => {
    const target = new EventTarget();
    const events = iterate(target, ['a', 'b'], (event) => event.type === 'b');
    for (const type of ['a', 'b']) target.dispatchEvent(new Event(type));
    expect((await events.next()).value.event).to.equal('b');
    await events.return();
  });

  it('drains 100,000 unread events', async function () {
    this.timeout(30_000);
    const events = iterate(emitter, 'a', { limit: 100_000 });
    for (let count = 0; count < 100_000; count++) emitter.emit('a', count);
    expect((await drain(events)).every((value, index) => value === index)).to.equal(true);
  });

  it('refuses bad input, and subscribes nothing', () => {
    const { signal, listening } = countingController();
    expectBadType(() => iterate({}, 'a', { signal }), 'emitter');
    expectBadType(() => iterate(emitter, []), 'eventNames', 'a non-empty array');
    expectBadType(() => iterate(emitter, 'a', { until: [{}] }), 'options.until');
    expectBadType(() => iterate(emitter, 'a', { limit: '1' }), 'options.limit');
    for (const limit of [-1, 1.5])
      expectCoded(
        thrownBy(() => iterate(emitter, 'a', { limit })),
        'ERR_OUT_OF_RANGE',
        'options.limit',
      );
    expect([emitter.eventNames(), listening()]).to.eql([[], 0]);
  });

  it('says what is wrong with a negative or a fractional limit', () => {
    expect(() => iterate(new EventEmitter(), 'a', { limit: -1 })).to.throw('It must be >= 0');
    expect(() => iterate(new EventEmitter(), 'a', { limit: 1.5 })).to.throw(
      'It must be an integer',
    );
  });
});
