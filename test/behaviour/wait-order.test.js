import { expect } from 'chai';
import EventEmitter, {
  emitParallel,
  intercept,
  iterate,
  pattern,
  waitFor,
  waitForAny,
} from 'emitpipe';
import { addressed } from 'emitpipe/bus';
import {
  createTrace,
  deferred,
  drain,
  noop,
  rejectionOf,
  throwing,
  thrownBy,
  tick,
} from '../support/helpers.js';
import { waysToEmit } from '../support/ways.js';

describe('waits hear events in the order emitted', () => {
  let emitter;
  beforeEach(() => (emitter = new EventEmitter()));
  const emitting =
    (...args) =>
    () =>
      void emitter.emit(...args);
  const ways = waysToEmit(() => emitter);

  for (const [way, emit] of Object.entries(ways)) {
    it(`when a listener of ${way} ends an iteration`, async () => {
      const rows = ['row', pattern('row')].map((name) => iterate(emitter, name, { until: 'end' }));
      emitter.on('row', emitting('end'), (row) => row === 2);
      for (const row of [1, 2, 3]) await emit('row', row);
      expect(await Promise.all(rows.map(drain))).to.eql([
        [1, 2],
        [1, 2],
      ]);
    });

    it(`when a listener of ${way} emits another awaited event, or a failure`, async () => {
      const first = waitForAny(emitter, ['result', 'close']);
      const result = emitter.waitFor('result', { rejectOn: ['close'] });
      emitter.on('result', emitting('close'));
      await emit('result', 1);
      expect([(await first).event, await result, emitter.eventNames()]).to.eql([
        'result',
        [1],
        ['result'],
      ]);
    });
  }

  it('on a list that was hot, and that is fast again afterwards', async () => {
    emitter.on('row', noop).on('row', emitting('end'));
    for (let count = 0; count < 700; count++) emitter.emit('row');
    const rows = iterate(emitter, 'row', { until: 'end' });
    emitter.emit('row', 1);
    expect([await drain(rows), emitter._events.row.followers]).to.eql([[1], 0]);
  });

  it('when a hook or the predicate emits, and at an address', async () => {
    emitter.all((_, value) => value === 1 && emitter.emit('a', 2));
    const predicate = (value) => (value === 1 && emitter.emit('a', 3), true);
    const events = iterate(emitter, 'a', { predicate, limit: 3 });
    emitter.emit('a', 1);
    const view = addressed(emitter);
    const waiting = view.waitFor('b', {});
    view.once('b', {}, () => void view.emit('b', {}, 'nested'));
    view.emit('b', {}, 'outer');
    expect([await drain(events), await waiting]).to.eql([[1, 2, 3], ['outer']]);
  });

  it('and an emit that is stopped or throws gives up its turn at once', async () => {
    const stop = () => false;
    for (const last of [stop, throwing(new Error())]) {
      const first = waitForAny(emitter.removeAllListeners(), ['a', 'b']);
      emitter.on('a', emitting('b')).on('a', last);
      if (last === stop) emitter.emit('a');
      else thrownBy(() => emitter.emit('a'));
      expect([emitter.listenerCount('b'), (await first).event]).to.eql([0, 'b']);
    }
  });

  it('and a slow listener holds no other event up', async () => {
    const slow = deferred();
    const rows = iterate(
      emitter.on(
        'row',
        () => slow.promise,
        (row) => row === 1,
      ),
      'row',
      { limit: 2 },
    );
    emitter.emitAsync('row', 1);
    emitter.emit('row', 2);
    expect((await rows.next()).value.args).to.eql([2]);
    slow.resolve(['late']);
    expect(await drain(rows)).to.eql(['late']);
  });

  it('and the end of an iteration waits for what had begun, and for nothing later', async () => {
    const rows = iterate(emitter, 'row', { until: 'end' });
    emitter.on('row', (row) =>
      row === 'later' ? new Promise(noop) : tick().then(() => row !== 2),
    );
    emitter.once('finish', () => {
      emitter.emit('end');
      emitter.emitAsync('row', 'later');
      emitter.emit('row', 'after');
    });
    for (const row of [1, 2, 3]) emitter.emitAsync('row', row);
    emitter.emit('finish');
    expect(await drain(rows)).to.eql([1, 3]);
  });

  it('and an abort comes behind what was heard out of turn', async () => {
    const controller = new AbortController();
    const rows = iterate(emitter, ['outer', 'row'], { signal: controller.signal });
    emitter.on('outer', () => void (emitter.emit('row', 1), controller.abort())).emit('outer', 0);
    expect(await drain(rows)).to.eql([1, 'AbortError']);
  });

  it('and a wait adds nothing to the results of emitParallel', async () => {
    const trace = createTrace();
    emitter.on('a', () => 1).waitFor('a');
    emitter.pipe((tap) => [tap.pass('a'), tap.on('a', trace.of('tap', 2))]);
    expect([await emitParallel(emitter, 'a'), trace]).to.eql([[1, undefined], ['tap']]);
  });
});

describe("what the listeners of an iteration's ending event emit", () => {
  let emitter;
  beforeEach(() => (emitter = new EventEmitter()));
  const onEnd = (...args) => emitter.on('end', () => void emitter.emit(...args));
  const ways = waysToEmit(() => emitter);

  for (const [way, emit] of Object.entries(ways)) {
    it(`is read ahead of the end under ${way}, and what its caller emits next is not`, async () => {
      onEnd('data', 'last');
      const all = [['data'], ['data', 'end'], [pattern('*')]].map((names) =>
        iterate(emitter, names, { until: 'end' }),
      );
      emitter.emit('data', 'first');
      const ending = emit('end', 'end');
      emitter.emit('data', 'late');
      await ending;
      expect(await Promise.all(all.map(drain))).to.eql([
        ['first', 'last'],
        ['first', 'last', 'end'],
        ['first', 'last', 'end'],
      ]);
      expect(emitter.eventNames()).to.eql(['end']);
    });

    it(`is waited for under ${way}, if it has a slow listener`, async () => {
      emitter.on('data', tick).on('end', () => void emitter.emitAsync('data', 'last'));
      const data = iterate(emitter, 'data', { until: 'end' });
      await emit('end');
      expect(await drain(data)).to.eql(['last']);
    });
  }

  it('is read past an await, and past another ending event', async () => {
    emitter.on('data', tick).on('end', async () => {
      await tick();
      emitter.emitAsync('data', 1);
    });
    onEnd('close');
    onEnd('data', 2);
    const data = iterate(emitter, 'data', { until: ['end', 'close'] });
    await emitter.emitAsync('end');
    expect(await drain(data)).to.eql([2, 1]);
  });

  it('is read, and ends nothing, if the ending event is then stopped', async () => {
    onEnd('data', 1).once('end', () => false);
    const data = iterate(emitter, 'data', { until: 'end' });
    for (const event of [['end'], ['data', 2], ['end'], ['data', 3]]) emitter.emit(...event);
    expect(await drain(data)).to.eql([1, 2, 1]);
  });

  it('rejects the iteration if it is an error, and not if it is only a rejectOn event', async () => {
    const outcomes = [];
    for (const event of [
      ['error', new RangeError()],
      ['close', new TypeError()],
      ['close', 0],
    ]) {
      emitter = new EventEmitter();
      onEnd('data', 1);
      onEnd(...event);
      outcomes.push(
        drain(iterate(emitter, 'data', { until: 'end', rejectOn: ['error', 'close'] })),
      );
      emitter.emit('end');
    }
    expect(await Promise.all(outcomes)).to.eql([[1, 'RangeError'], [1, 'TypeError'], [1]]);
  });
});

describe('the timeout of a wait whose event was stopped', () => {
  const checkStock = () => false;
  const stoppers = {
    'listener checkStock': (emitter) => emitter.once('a', checkStock, 1),
    'listener () => false': (emitter) => emitter.on('a', () => false),
    'interceptor checkStock': (emitter) => intercept(emitter, { before: checkStock }),
  };
  for (const [stopper, add] of Object.entries(stoppers)) {
    it(`names the ${stopper}`, async () => {
      const emitter = new EventEmitter().on('error', () => false);
      add(emitter);
      const waiting = rejectionOf(emitter.waitFor('a', { timeout: 0 }));
      emitter.emit('a');
      emitter.emit('error');
      // Some runtimes print a function's source in their own way.
      expect((await waiting).message)
        .to.include(`was emitted, but stopped by the ${stopper.split(' =>')[0]}`)
        .and.not.to.include('error');
    });
  }

  it('shows only the start of a long listener that has no name', async () => {
    const emitter = new EventEmitter().on('a', (order) =>
      [order.customer, order.address, order.payment, order.items, order.theLastOfAll].every(
        Boolean,
      ),
    );
    const waiting = rejectionOf(waitFor(emitter, 'a', { timeout: 0 }));
    emitter.emit('a', {});
    expect((await waiting).message)
      .to.include('order.customer')
      .and.not.to.include('theLastOfAll');
  });
});
