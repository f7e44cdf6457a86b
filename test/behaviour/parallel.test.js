import { expect } from 'chai';
import EventEmitter, { emitParallel, intercept } from 'emitpipe';
import Core from 'emitpipe/core';
import { record } from 'emitpipe/testing';
import OtherEmitter from 'eventemitter3';
import {
  createTrace,
  expectCoded,
  host,
  noop,
  rejectionOf,
  throwing,
  tick,
} from '../support/helpers.js';

describe('emitParallel', () => {
  const [first, second] = [new host.Error('first'), new Error('second')];
  const later = (action) => () => tick().then(action);
  let emitter, trace;
  beforeEach(() => {
    emitter = new EventEmitter();
    trace = createTrace();
  });

  it('starts every listener at once, and gives their results in priority order', async () => {
    const core = new Core()
      .on('a', trace.of('array', [2]))
      .on(
        'a',
        later(() => 'slow'),
        1,
      )
      .on('a', trace.of('false', false), 2)
      .on('a', trace.of('last'));
    const results = emitParallel(core, 'a', 1);
    expect(trace).to.eql([
      ['false', 1],
      ['array', 1],
      ['last', 1],
    ]);
    expect([await results, await emitParallel(core, 'nobody')]).to.eql([
      ['slow', false, [2], undefined],
      [],
    ]);
  });

  it('awaits an observer, and leaves undefined for it and for one that is skipped', async () => {
    emitter.on('a', later(trace.of('observer', 1)), { observe: true }).on(
      'a',
      () => 2,
      () => false,
    );
    expect([await emitParallel(emitter, 'a'), trace.length]).to.eql([[undefined, undefined], 1]);
  });

  it('rejects with all the failures in listener order, once all have settled', async () => {
    emitter
      .on('a', later(throwing(first)))
      .on('a', throwing(second))
      .on('a', later(later(trace.of('slow'))));
    const error = await rejectionOf(emitParallel(emitter, 'a'));
    expect(error).to.be.instanceOf(AggregateError);
    expect([error.errors, trace.length]).to.eql([[first, second], 1]);
    expect(error.message).to.match(/^2 listener\(s\) of '?a'? failed, the first with: first$/);
  });

  it('takes a failure that is no Error', async () => {
    const error = await rejectionOf(emitParallel(emitter.on('a', throwing(undefined)), 'a'));
    expect([error.errors, error.message.endsWith('undefined')]).to.eql([[undefined], true]);
  });

  it('hands failures to onError, and leaves undefined', async () => {
    emitter = new EventEmitter({ onError: trace.of('onError'), captureRejections: true });
    emitter.all(later(throwing(second)));
    emitter.on('a', later(throwing(first))).on('a', () => 1);
    expect(await emitParallel(emitter, 'a')).to.eql([undefined, 1]);
    expect(trace).to.eql([
      ['onError', second, 'a'],
      ['onError', first, 'a'],
    ]);
  });

  it('runs a once listener once under overlapping calls', async () => {
    emitter.once('a', trace.of('once')).all(tick);
    await Promise.all([1, 2].map((value) => emitParallel(emitter, 'a', value)));
    expect(trace).to.eql([['once', 1]]);
  });

  it('goes through the hooks as emitAsync does', async () => {
    const seen = record(
      emitter.on('a', (value) => tick().then(trace.of(`listener ${value}`, value))),
    );
    emitter.all(trace.of('all'));
    intercept(emitter, {
      before: async (_, value) => value > 0 && [value * 2],
      after: (_, { args }) => tick().then(() => trace.push(`after ${args}`)),
    });
    expect([await emitParallel(emitter, 'a', 0), await emitParallel(emitter, 'a', 1)]).to.eql([
      [],
      [2],
    ]);
    expect(trace).to.eql(['after 0', ['all', 'a', 2], ['listener 2', undefined], 'after 2']);
    expect(seen.events).to.have.length(2);
  });

  it("starts and awaits a pipe's listeners in the same way", async () => {
    emitter
      .pipe((tap) => tap.pass('a'))
      .on('a', later(trace.of('slow')))
      .on('a', trace.of('quick'));
    await emitParallel(emitter, 'a');
    expect(trace).to.eql(['quick', ['slow', undefined]]);
  });

  it("rejects for an unheard 'error', and for another package's emitter", async () => {
    expect(await rejectionOf(emitParallel(emitter, 'error', first))).to.equal(first);
    for (const other of [new OtherEmitter().on('a', noop), undefined]) {
      expectCoded(await rejectionOf(emitParallel(other, 'a')), 'ERR_INVALID_ARG_TYPE', 'emitter');
    }
  });
});
