import { expect } from 'chai';
import EventEmitter, { intercept } from 'emitpipe';
import { addressed, Bus, bus, getPipe } from 'emitpipe/bus';
import { createTrace, expectBadType, noop, throwing, thrownBy, tick } from '../support/helpers.js';

describe('named pipes', () => {
  afterEach(() => bus.close());

  it('are made on first use, one per name and bus', () => {
    expect(getPipe('news')).to.equal(bus.pipe('news')).and.to.include({ name: 'news' });
    expect(getPipe('news').waitFor).to.equal(EventEmitter.prototype.waitFor);
    expect(new Set([getPipe('news'), getPipe('__proto__'), new Bus().pipe('news')]).size).to.equal(
      3,
    );
  });

  it('can be wrapped by one interceptor that drops blank names and one that times the rest', () => {
    const trace = createTrace();
    const news = getPipe('news').on('story', trace.of('story')).on(' ', trace.of('blank'));
    intercept(news, { before: (name) => name.trim() !== '' });
    intercept(news, { before: trace.of('start'), after: (name) => trace.push(['stop', name]) });
    news.emit(' ');
    news.emit('story');
    expect(trace).to.eql([['start', 'story'], 'story', ['stop', 'story']]);
  });

  it('are dropped with their listeners when the bus closes', () => {
    const trace = createTrace();
    const news = getPipe('news').on('a', noop);
    news.all(trace.of('all'));
    addressed(news).on('a', {}, noop);
    bus.close();
    expect([news.emit('a'), addressed(news).emit('a', {}), trace]).to.eql([false, false, []]);
    expect(getPipe('news')).not.to.equal(news);
  });

  it('refuse bad input', () => {
    expectBadType(() => getPipe(), 'name', 'of type string');
    expectBadType(() => bus.run(), 'fn', 'of type function');
  });

  // Only the Node build has async resources, and with them AsyncLocalStorage.
  if (EventEmitter.EventEmitterAsyncResource || globalThis.process?.getBuiltinModule) {
    it('keep overlapping requests apart, with the application-wide bus in reach', async () => {
      const trace = createTrace();
      getPipe('jobs').on('done', trace.of('application'));
      async function request(id) {
        getPipe('jobs').on('done', trace.of(`request ${id}`));
        await tick();
        await Promise.resolve();
        getPipe('jobs').emit('done', id);
        bus.pipe('jobs').emit('done', id);
        return id;
      }
      expect(await Promise.all([1, 2].map((id) => new Bus().run(() => request(id))))).to.eql([
        1, 2,
      ]);
      expect(trace).to.eql([
        ['request 1', 1],
        ['application', 1],
        ['request 2', 2],
        ['application', 2],
      ]);
    });

    it('do not fall back on the application-wide bus after their own has closed', () => {
      const own = new Bus();
      own.run(() => {
        own.close();
        expect(getPipe('jobs')).not.to.equal(bus.pipe('jobs'));
      });
    });
  } else {
    it('cannot be scoped without AsyncLocalStorage, and say so', () => {
      const error = thrownBy(() => bus.run(noop));
      expect(error.code).to.equal('ERR_FEATURE_UNAVAILABLE_ON_PLATFORM');
      expect(error.message).to.include('AsyncLocalStorage');
    });
  }
});

describe("a named pipe's options", () => {
  const error = new Error('boom');
  afterEach(() => bus.close());

  it('are set on a pipe that is new or not, and stay', async () => {
    const trace = createTrace();
    const pipe = getPipe('jobs')
      .on('a', throwing(error))
      .on('a', () => false)
      .on('a', trace.of('last'));
    expect(getPipe('jobs', { onError: trace.of('onError'), pipeline: false })).to.equal(pipe);
    getPipe('jobs').emit('a');
    new Bus()
      .pipe('jobs', { captureRejections: true })
      .on('error', trace.of('error'))
      .on('a', () => Promise.reject(error))
      .emit('a');
    await tick();
    expect(trace).to.eql([['onError', error, 'a'], 'last', ['error', error]]);
  });

  it('change nothing if one of them is bad', () => {
    expectBadType(() => getPipe('jobs', { pipeline: false, onError: 1 }), 'options.onError');
    expectBadType(() => getPipe('jobs', 'log'), 'options');
    expect(
      getPipe('jobs')
        .on('a', () => false)
        .emitResult('a').stopped,
    ).to.equal(true);
  });

  it('are not what map and forEach pass in their place', () => {
    const own = new Bus();
    const pipes = [...['a', 'b'].map(getPipe), ...['c'].map(own.pipe, own)];
    new Set(['d']).forEach(getPipe);
    expect(pipes.map(({ name }) => name)).to.eql(['a', 'b', 'c']);
  });
});
