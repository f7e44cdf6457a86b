import { expect } from 'chai';
import EventEmitter, { pipe } from 'emitpipe';
import { EventEmitter as NodeEmitter } from 'node:events';
import { createTrace, host, noop, throwing, thrownBy } from '../support/helpers.js';
import { unhandledDuring } from '../support/unhandled.js';

describe("an 'error' that a tap forwards from Node's emitter", () => {
  const error = new host.Error('boom');
  const forwardAll = (tap) => tap.all((name, ...args) => tap.emit(name, ...args));

  it('throws unless it is heard, and leaves no listener behind', () => {
    const [source, trace] = [new NodeEmitter(), createTrace()];
    const derived = pipe(source, forwardAll);
    expect([thrownBy(() => source.emit('error', error)), source.eventNames()]).to.eql([error, []]);
    derived.on('error', trace.of('derived'));
    source.emit('error', error);
    expect([trace, source.eventNames()]).to.eql([[['derived', error]], []]);
  });

  it('gets no helping listener where the source has one', () => {
    const source = new NodeEmitter().on('error', () => counts.push(source.listenerCount('error')));
    const counts = [];
    pipe(source, forwardAll).on('error', noop);
    source.emit('error', error);
    expect(counts).to.eql([1]);
  });

  it("is not excused by an earlier one that the source's listener heard", () => {
    const source = new NodeEmitter().on('error', noop);
    pipe(source, (tap) => [tap.pass('error'), tap.on('a', () => tap.emit('error', error))]);
    source.emit('error', error);
    expect(thrownBy(() => source.emit('a'))).to.equal(error);
  });
});

describe('a captured rejection', () => {
  it("does not loop through a tap that turns 'error' into another event", async () => {
    const [emitter, trace] = [new EventEmitter({ captureRejections: true }), createTrace()];
    emitter
      .pipe((tap) => tap.on('error', () => trace.push('error') < 9 && tap.emit('alert')))
      .pipe((tap) => tap.pass('alert'))
      .on('alert', () => Promise.reject('no alert'));
    const unhandled = await unhandledDuring(() => emitter.emit('error', new Error()));
    expect([trace.length, unhandled]).to.eql([2, ['no alert']]);
  });
});

describe('emitAsync through many pipes under onError', () => {
  it('hands a later failure over once, with no stack that grows with the pipes', async () => {
    const failures = [];
    const emitter = new EventEmitter({ onError: (error) => failures.push(error) });
    emitter.setMaxListeners(0);
    for (let count = 0; count < 20_000; count++) emitter.pipe((tap) => tap.pass('a'));
    emitter.on('a', throwing('failed'), Infinity);
    const { errors } = await emitter.emitAsync('a');
    expect([errors, failures]).to.eql([['failed'], ['failed']]);
  });
});
