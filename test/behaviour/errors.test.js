import { expect } from 'chai';
import {
  createTrace,
  expectBadType,
  forBothEntries,
  host,
  noop,
  throwing,
  thrownBy,
  tick,
  withPatched,
} from '../support/helpers.js';

forBothEntries('errors', (EventEmitter) => {
  const error = new host.Error('boom');
  const rejecting = () => Promise.reject(error);
  let trace;
  beforeEach(() => (trace = createTrace()));

  describe("the 'error' event", () => {
    it('throws when nobody hears it, whatever onError says', () => {
      expect(thrownBy(() => new EventEmitter().emit('error', error))).to.equal(error);
      expect(thrownBy(() => new EventEmitter({ onError: noop }).emit('error', error))).to.equal(
        error,
      );
    });

    it('wraps a value that is no Error', () => {
      const thrown = thrownBy(() => new EventEmitter().emit('error', 7));
      expect(thrown).to.include({
        code: 'ERR_UNHANDLED_ERROR',
        context: 7,
        message: 'Unhandled error. (7)',
      });
    });

    it('reaches the monitors first and once, heard or not', () => {
      const emitter = new EventEmitter().on(EventEmitter.errorMonitor, trace.of('monitor'));
      expect(() => emitter.emit('error', error, 1)).to.throw(error);
      emitter.on('error', trace.of('heard')).emit('error', error);
      expect(trace).to.eql([
        ['monitor', error, 1],
        ['monitor', error],
        ['heard', error],
      ]);
    });

    it('is the only event that the monitors see', () => {
      new EventEmitter({ onError: noop })
        .on(EventEmitter.errorMonitor, trace.of('monitor'))
        .emit('a');
      expect(trace).to.eql([]);
    });
  });

  describe('a throwing listener', () => {
    it('throws out of emit, and the next emit works', () => {
      const emitter = new EventEmitter().once('a', throwing(error)).on('a', trace.of('later'));
      expect(() => emitter.emit('a', 1)).to.throw(error);
      emitter.emit('a', 2);
      expect(trace).to.eql([['later', 2]]);
    });

    it('goes to onError, and the rest run with the same args', () => {
      const emitter = new EventEmitter({ onError: trace.of('onError', false) });
      emitter.on('a', throwing(error)).emit('a');
      emitter.on('a', trace.of('later')).emit('a', 1);
      expect(trace).to.eql([
        ['onError', error, 'a'],
        ['onError', error, 'a'],
        ['later', 1],
      ]);
    });

    it('throws what onError throws', () => {
      const emitter = new EventEmitter({ onError: throwing(new Error('worse')) });
      emitter.once('a', throwing(error)).on('a', trace.of('later'));
      expect(() => emitter.emit('a')).to.throw('worse');
      expect([emitter.emit('a'), trace]).to.eql([true, ['later']]);
    });

    it("is logged with the emitter's and the event's name", async () => {
      class Shop extends EventEmitter {}
      const emitters = [
        new Shop({ onError: 'log', name: 'option' }),
        Object.assign(new Shop({ onError: 'log' }), { name: 'own' }),
        Object.assign(new Shop({ onError: 'log' }), { name: noop }),
      ];
      const name = Symbol('sale');
      await withPatched(console, 'error', trace.of('log'), () => {
        for (const emitter of emitters) emitter.on(name, throwing(error)).emit(name);
      });
      const line = (label) => ['log', '%s: a listener of "%s" threw', label, 'Symbol(sale)', error];
      expect(trace).to.eql(['option', 'own', 'Shop'].map(line));
    });
  });

  describe('captureRejections', () => {
    const capturing = (options) =>
      new EventEmitter({ captureRejections: true, ...options }).on('error', trace.of('error'));

    it('emits the rejection of any listener as an error', async () => {
      capturing().on('a', rejecting).emit('a');
      capturing().once('a', rejecting).on('a', rejecting, { observe: true }).emit('a');
      capturing({ onError: noop }).on('a', rejecting).emit('a');
      expect(trace).to.eql([]);
      await tick();
      expect(trace).to.eql(Array(4).fill(['error', error]));
    });

    it('leaves other results alone', async () => {
      const emitter = capturing();
      for (const result of [null, 1, { then: 1 }, Promise.resolve()]) emitter.on('a', () => result);
      emitter.emit('a');
      await tick();
      expect(trace).to.eql([]);
    });

    it('prefers the rejection method, which gets the event and its args', async () => {
      const emitter = capturing()
        .on('a', () => [2])
        .on('a', rejecting);
      emitter[Symbol.for('nodejs.rejection')] = trace.of('method');
      emitter.emit('a', 1);
      await tick();
      expect(trace).to.eql([['method', error, 'a', 2]]);
    });

    it('emits what a then getter throws', () => {
      capturing()
        .on('a', () => Object.defineProperty({}, 'then', { get: throwing(error) }))
        .emit('a');
      expect(trace).to.eql([['error', error]]);
    });

    it("does not capture the error listener's own rejection, and resumes afterwards", async () => {
      const emitter = capturing()
        .on('error', () => ({ then: trace.of('captured') }))
        .on('a', rejecting);
      for (let round = 0; round < 2; round++) {
        emitter.emit('a');
        await tick();
      }
      expect(trace).to.eql([
        ['error', error],
        ['error', error],
      ]);
    });

    it('follows the default at the time of construction', async () => {
      const before = [new EventEmitter(), new EventEmitter({})];
      const create = () => [new EventEmitter(), new EventEmitter({ captureRejections: false })];
      await withPatched(EventEmitter, 'captureRejections', true, () => {
        [...before, ...create()].forEach((emitter, index) =>
          emitter.on('a', () => ({ then: () => trace.push(index) })).emit('a'),
        );
      });
      expect(trace).to.eql([2, 3]);
    });
  });

  describe('constructor options', () => {
    it('set a name only when given one', () => {
      expect(new EventEmitter({ name: 'shop' }).name).to.equal('shop');
      for (const options of [undefined, null, {}, 'ignored', { captureRejections: 0 }]) {
        expect(Object.getOwnPropertyNames(new EventEmitter(options))).to.eql([
          '_events',
          '_eventsCount',
          '_maxListeners',
        ]);
      }
    });

    it('stay out of sight', () => {
      expect(Object.keys(new EventEmitter({ pipeline: false, onError: noop }))).to.eql([
        '_events',
        '_eventsCount',
        '_maxListeners',
      ]);
    });

    it('are checked before anything is set', () => {
      const bad = {
        captureRejections: 'boolean',
        pipeline: 'boolean',
        name: 'string',
        onError: 'function',
      };
      for (const [key, type] of Object.entries(bad)) {
        const target = {};
        expectBadType(
          () => EventEmitter.call(target, { [key]: 1 }),
          `options.${key}`,
          `of type ${type}`,
        );
        expect(Reflect.ownKeys(target)).to.eql([]);
      }
      expectBadType(() => new EventEmitter({ onError: 'ignore' }), 'options.onError');
      expectBadType(
        () => (EventEmitter.captureRejections = 1),
        'EventEmitter.captureRejections',
        'of type boolean',
      );
    });
  });
});
