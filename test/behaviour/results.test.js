import { expect } from 'chai';
import EventEmitter, { errorMonitor, intercept } from 'emitpipe';
import { createTrace, host, noop, rejectionOf, throwing, tick } from '../support/helpers.js';

const error = new host.Error('boom');

for (const method of ['emitResult', 'emitAsync']) {
  describe(method, () => {
    const run = async (emitter, ...args) => emitter[method](...args);

    it('reports an event that nobody hears', async () => {
      expect(await run(new EventEmitter(), 'a', 1)).to.eql({
        args: [1],
        stopped: false,
        handled: false,
        errors: [],
      });
    });

    it("reports the final args, and the last listener's stop", async () => {
      const returned = [2, 3];
      const result = await run(
        new EventEmitter().on('a', () => returned).on('a', () => false),
        'a',
        1,
      );
      expect(result).to.eql({ args: [2, 3], stopped: true, handled: true, errors: [] });
      expect(result.args).not.to.equal(returned);
    });

    it('reports what onError caught', async () => {
      const trace = createTrace();
      const emitter = new EventEmitter({ onError: trace.of('onError') })
        .on('a', throwing(error))
        .on('a', () => [2]);
      expect(await run(emitter, 'a', 1)).to.deep.include({ args: [2], errors: [error] });
      expect(trace).to.eql([['onError', error, 'a']]);
    });

    it('fails on a throw, and on an unheard error', async () => {
      const trace = createTrace();
      const emitter = new EventEmitter()
        .on('a', throwing(error))
        .on(errorMonitor, trace.of('monitor'));
      expect(await rejectionOf(run(emitter, 'a'))).to.equal(error);
      expect(await rejectionOf(run(emitter, 'error', error))).to.equal(error);
      expect(trace).to.eql([['monitor', error]]);
    });
  });
}

describe('emitAsync with async listeners', () => {
  const later = (result) => () => tick().then(() => result);

  it('awaits each, and applies the rules to the awaited value', async () => {
    const trace = createTrace();
    const emitter = new EventEmitter().on('a', later([2])).on('a', trace.of('between'));
    emitter.on('a', later(false)).on('a', trace.of('stopped'));
    expect(await emitter.emitAsync('a', 1)).to.deep.include({ args: [2], stopped: true });
    expect(trace).to.eql([['between', 2]]);
  });

  it('awaits an observer, and ignores its value', async () => {
    const trace = createTrace();
    const emitter = new EventEmitter();
    emitter.on = (name, listener) => emitter.addListener(name, listener, 1);
    emitter
      .once('a', () => tick().then(trace.of('observer', false)), { observe: true })
      .addListener('a', trace.of('next'));
    await emitter.emitAsync('a');
    expect(trace).to.eql([['observer', undefined], 'next']);
  });

  it('rejects, and does not throw, when it is called without an emitter', async () => {
    const { emitAsync } = new EventEmitter();
    expect(await emitAsync('a').catch((error) => error)).to.be.instanceOf(TypeError);
  });

  it("awaits an interceptor's before", async () => {
    const emitter = new EventEmitter();
    intercept(emitter, { before: later([2]) });
    expect((await emitter.emitAsync('a', 1)).args).to.eql([2]);
  });

  it('rejects with a rejection, or hands it to onError', async () => {
    const rejecting = () => Promise.reject(error);
    expect(await rejectionOf(new EventEmitter().on('a', rejecting).emitAsync('a'))).to.equal(error);
    expect(
      (await new EventEmitter({ onError: noop }).on('a', rejecting).emitAsync('a')).errors,
    ).to.eql([error]);
  });

  it('keeps overlapping runs apart, and fires a once listener once', async () => {
    const trace = createTrace();
    const emitter = new EventEmitter()
      .on('a', async (value) => [value * 10])
      .once('a', trace.of('once'));
    const results = await Promise.all([emitter.emitAsync('a', 1), emitter.emitAsync('a', 2)]);
    expect([results.map(({ args }) => args), trace]).to.eql([[[10], [20]], [['once', 10]]]);
  });
});
