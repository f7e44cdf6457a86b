import { expect } from 'chai';
import EventEmitter, { track } from 'emitpipe';
import { createTrace, deferred, expectCoded, rejectionOf, tick } from '../support/helpers.js';

describe('work that is added to a tracker', () => {
  let emitter, trace, work;
  beforeEach(() => {
    emitter = new EventEmitter();
    trace = createTrace();
    work = track(emitter);
  });

  it('keeps settled waiting between two emits of a request', async () => {
    emitter.on('create', tick).on('created', () => tick().then(trace.of('mailed')));
    async function request() {
      await emitter.emitAsync('create');
      await tick();
      emitter.emit('created');
    }
    work.add(request());
    await work.settled();
    expect(trace).to.have.length(1);
  });

  it('counts until it settles, and gives its value or its rejection', async () => {
    const failure = new Error('failed');
    const results = [
      work.add({ then: (resolve) => resolve(7) }),
      work.add(Promise.reject(failure)),
    ];
    expect(work.pending).to.equal(2);
    expect(await Promise.all([results[0], rejectionOf(results[1])])).to.eql([7, failure]);
    expect(work.pending).to.equal(0);
    await work.settled();
  });

  it('keeps settled waiting for what its awaiter adds at once', async () => {
    work.add(tick()).then(() => work.add(tick().then(trace.of('second'))));
    await work.settled();
    expect(trace).to.have.length(1);
  });

  it('is named in a timeout', async () => {
    work.add(deferred().promise);
    const { message } = await rejectionOf(work.settled({ timeout: 1 }));
    expect(message).to.include('still at work: work given to add()');
  });

  it('is forgotten by stop, but followed if it comes later', async () => {
    const { promise, resolve } = deferred();
    const first = work.add(promise);
    work.stop();
    const second = work.add(promise);
    expect(work.pending).to.equal(1);
    resolve(1);
    expect(await Promise.all([first, second])).to.eql([1, 1]);
  });

  it('must be a promise, and not the function that would make one', async () => {
    for (const given of [async () => {}, undefined, 7])
      expectCoded(await rejectionOf(work.add(given)), 'ERR_INVALID_ARG_TYPE', 'promise');
  });
});

describe('settled, under captureRejections', () => {
  it("waits for the 'error' event, and for what its listener starts", async () => {
    const trace = createTrace();
    const emitter = new EventEmitter({ captureRejections: true })
      .on('a', () => tick().then(() => Promise.reject('failed')))
      .on('error', (error) => tick().then(() => trace.push(error)));
    const work = track(emitter);
    emitter.emit('a');
    await work.settled();
    expect(trace).to.eql(['failed']);
  });
});
