import { expect } from 'chai';
import EventEmitter, { intercept, pattern } from 'emitpipe';
import { record } from 'emitpipe/testing';
import Emitter3 from 'eventemitter3';
import sinon from 'sinon';
import {
  createTrace,
  dispose,
  expectBadType,
  expectCoded,
  noop,
  rejectionOf,
} from '../support/helpers.js';

const namesIn = (seen) => seen.events.map(({ event }) => event);

for (const [kind, Emitter] of Object.entries({ emitpipe: EventEmitter, eventemitter3: Emitter3 })) {
  describe(`record on ${kind}`, () => {
    let emitter, seen, clock;
    beforeEach(() => {
      emitter = Object.assign(new Emitter(), { name: 'shop' });
      seen = record(emitter);
      clock = sinon.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    });
    afterEach(() => clock.restore());

    it('leaves an event untaken when the predicate aborts the wait', async () => {
      const controller = new AbortController();
      const predicate = () => (controller.abort(), true);
      emitter.emit('a', 1);
      const error = await rejectionOf(seen.next('a', { predicate, signal: controller.signal }));
      expect([error.name, await seen.next('a')]).to.eql(['AbortError', [1]]);
    });

    async function failureAfter(milliseconds, promise) {
      clock.tick(milliseconds);
      return rejectionOf(promise);
    }

    it('notes events as emitted, without the meta events, and changes nothing', () => {
      const keys = Object.keys(emitter);
      expect([emitter.emit('a', 1, 2), emitter.on('b', () => [9]).emit('b')]).to.eql([false, true]);
      emitter.emit('newListener');
      expect(seen.events).to.eql([
        { event: 'a', args: [1, 2] },
        { event: 'b', args: [] },
      ]);
      expect([keys, emitter.eventNames()]).to.eql([[...Object.keys(new Emitter()), 'name'], ['b']]);
    });

    for (const order of [
      ['a', 'b'],
      ['b', 'a'],
    ]) {
      it(`gives events of one tick in the order ${order}`, async () => {
        for (const name of ['a', 'b']) emitter.emit(name, name);
        for (const name of order) expect(await seen.next(name)).to.eql([name]);
        expect(clock.countTimers()).to.equal(0);
      });
    }

    it('gives each event once, oldest first, past or future', async () => {
      for (const value of [1, 2]) emitter.emit('a', value);
      const waits = [1, 2, 3, 4].map(() => seen.next('a'));
      for (const value of [3, 4]) emitter.emit('a', value);
      expect(await Promise.all(waits)).to.eql([[1], [2], [3], [4]]);
    });

    it('leaves events that an async predicate turned down or did not need', async () => {
      for (const value of [1, 2, 3, 4]) emitter.emit('a', value);
      const big = async (value) => value > 1;
      expect(await Promise.all([seen.next('a', big), seen.next('a', big)])).to.eql([[2], [3]]);
      expect([await seen.next('a'), await seen.next('a')]).to.eql([[1], [4]]);
    });

    it('asks an async predicate about only so many events ahead of its verdicts', async () => {
      for (let id = 0; id < 100; id++) emitter.emit('a', id);
      let asked = 0;
      const waiting = seen.next('a', async (id) => (asked++, id === 99));
      expect([asked, await waiting]).to.eql([32, [99]]);
    });

    it('rejects on an event that comes while it waits', async () => {
      const waiting = seen.next('paid', { rejectOn: ['declined'] });
      emitter.emit('declined', 7);
      expect((await failureAfter(1000, waiting)).cause).to.equal(7);
    });

    it('tells names apart as the emitter does', async () => {
      const symbols = [Symbol('same'), Symbol('same')];
      for (const name of [...symbols, 1]) emitter.emit(name, name);
      expect([await seen.next(symbols[1]), await seen.next('1')]).to.eql([[symbols[1]], [1]]);
    });

    it('times out after a second, and lists what it saw', async () => {
      emitter.emit('a', 1);
      emitter.emit('b');
      await seen.next('a');
      const waiting = seen.next('c');
      clock.tick(999);
      expect(clock.countTimers()).to.equal(1);
      const { name, message } = await failureAfter(1, waiting);
      expect(name).to.equal('TimeoutError');
      expect(message).to.match(
        /^Timed out after 1000 ms waiting for '?c'? on shop\.\nSeen instead:\n {2}'?a'? \[.*\] \(taken\)\n {2}'?b'? \[.*\]$/,
      );
    });

    it('lists at most the last twenty events', async () => {
      const message = async () => (await failureAfter(5, seen.next('c', { timeout: 5 }))).message;
      expect(await message()).to.match(/\nNo events were seen\.$/);
      for (let index = 0; index < 20; index++) emitter.emit(`event${index}`);
      expect(await message()).to.match(/Seen instead:\n {2}'?event0/);
      emitter.emit('one more');
      expect(await message()).to.match(/Seen instead, the last 20 of 21:\n {2}'?event1'? /);
    });

    it('rejects on an event only when asked to', async () => {
      const error = new Error();
      emitter.on('error', noop).emit('error', error);
      emitter.emit('a');
      expect(await rejectionOf(seen.next('a', { rejectOn: ['error'] }))).to.equal(error);
      expect(await seen.next('a')).to.eql([]);
    });

    describe('none', () => {
      it('resolves when the time has passed without the event', async () => {
        const waiting = seen.none('a', { within: 50 });
        emitter.emit('b');
        clock.tick(49);
        expect(clock.countTimers()).to.equal(1);
        clock.tick(1);
        expect(await waiting).to.equal(undefined);
      });

      it('rejects when the event comes, and leaves no timer', async () => {
        const waiting = seen.none('a', { within: 50 });
        emitter.emit('a', 1);
        const { name, message } = await rejectionOf(waiting);
        expect(message).to.match(/^Expected no '?a'? on shop within 50 ms, but saw '?a'? \[/);
        expect([name, clock.countTimers()]).to.eql(['AssertionError', 0]);
      });

      it('rejects for an untaken event, and not for a taken one', async () => {
        emitter.emit('b');
        emitter.emit('a');
        expect((await rejectionOf(seen.none('a'))).message).to.include('within 0 ms');
        await seen.next('a');
        await seen.none('a');
      });

      it('rejects bad input', async () => {
        expectCoded(
          await rejectionOf(seen.none('a', { within: -1 })),
          'ERR_OUT_OF_RANGE',
          'options.within',
        );
        expectCoded(await rejectionOf(seen.none('a', 50)), 'ERR_INVALID_ARG_TYPE', 'options');
        const refusal = await rejectionOf(seen.none('a', { predicate: 1 }));
        expectCoded(refusal, 'ERR_INVALID_ARG_TYPE', 'options.predicate');
      });
    });

    for (const first of [0, 1]) {
      it(`restores the emitter when recorder ${first + 1} of two stops first`, () => {
        const recorders = [seen, record(emitter)];
        recorders[first].stop();
        recorders[first].stop();
        emitter.emit('a');
        recorders[1 - first][dispose]();
        emitter.emit('b');
        expect([namesIn(recorders[first]), namesIn(recorders[1 - first])]).to.eql([[], ['a']]);
        expect(Object.hasOwn(emitter, 'emit')).to.equal(false);
        const again = record(emitter);
        emitter.emit('c');
        expect(namesIn(again)).to.eql(['c']);
      });
    }
  });
}

describe('record', () => {
  it('lets an unheard error throw', () => {
    const emitter = new EventEmitter();
    const seen = record(emitter);
    expect(() => emitter.emit('error', new Error('unheard'))).to.throw('unheard');
    expect(namesIn(seen)).to.eql(['error']);
  });

  it('sees every way to emit, ahead of interceptors, and outlasts removeAllListeners()', async () => {
    const emitter = new EventEmitter();
    intercept(emitter, { before: () => false });
    const seen = record(emitter);
    emitter.removeAllListeners().emitResult('a');
    await emitter.emitAsync('b');
    expect(namesIn(seen)).to.eql(['a', 'b']);
  });

  it("puts back an object's own emit", () => {
    const trace = createTrace();
    const emit = trace.of('own', 'result');
    const emitter = { emit };
    const seen = record(emitter);
    expect(emitter.emit('a')).to.equal('result');
    seen.stop();
    expect([emitter, trace]).to.eql([{ emit }, [['own', 'a']]]);
  });

  it("keeps someone else's later wrapper working", () => {
    const emitter = new Emitter3().on('a', noop);
    const seen = record(emitter);
    const inner = emitter.emit;
    const outer = (emitter.emit = (...args) => inner.apply(emitter, args));
    seen.stop();
    expect([emitter.emit, emitter.emit('a'), seen.events]).to.eql([outer, true, []]);
  });

  it('refuses what has no emit', () => {
    expectBadType(() => record(new EventTarget()), 'emitter');
  });
});

describe("a recorder's clear", () => {
  let emitter, seen;
  beforeEach(() => (seen = record((emitter = new EventEmitter()))));

  it('forgets taken and untaken events, in the same array, and goes on recording', async () => {
    const { events } = seen;
    for (const id of [1, 2]) emitter.emit('a', id);
    await seen.next('a');
    seen.clear();
    seen.exactly([]);
    await seen.none('a');
    emitter.emit('a', 3);
    expect([events, await seen.next('a')]).to.eql([[{ event: 'a', args: [3] }], [3]]);
  });

  it('leaves a next and a none that are waiting to hear what comes', async () => {
    for (const id of [1, 2]) emitter.emit('a', id);
    const isThree = (id) => id === 3;
    const nones = ['a', pattern('*')].map((names) =>
      rejectionOf(seen.none(names, { predicate: isThree, within: 5000 })),
    );
    const next = seen.next('a', isThree);
    seen.clear();
    emitter.emit('a', 3);
    for (const none of nones) expect((await none).message).to.include("saw 'a' [ 3 ]");
    expect(await next).to.eql([3]);
  });

  it('is not needed for exactly to miss what was taken out of events', () => {
    for (const name of ['a', 'b']) emitter.emit(name);
    expect(() => seen.exactly([['b']])).to.throw("'a'");
    seen.events.shift();
    seen.exactly([['b']]);
  });
});

describe("a stopped recorder's next", () => {
  it('says so when it times out', async () => {
    const seen = record(new EventEmitter());
    seen.stop();
    const { message } = await rejectionOf(seen.next('a', { timeout: 0 }));
    expect(message).to.include('; the recorder was stopped.\n');
  });
});

describe("record's options", () => {
  it('are not the index that Array.from passes in their place', () => {
    const emitters = [new EventEmitter(), new EventEmitter()];
    const recorders = Array.from(emitters, record);
    emitters[1].emit('a');
    expect(recorders.map(namesIn)).to.eql([[], ['a']]);
  });
});
