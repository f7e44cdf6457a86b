import { expect } from 'chai';
import EventEmitter, { pipe } from 'emitpipe';
import Core from 'emitpipe/core';
import Emitter3 from 'eventemitter3';
import { createTrace, dispose, expectBadType, noop, throwing } from '../support/helpers.js';

for (const [kind, Source] of Object.entries({
  emitpipe: EventEmitter,
  core: Core,
  eventemitter3: Emitter3,
})) {
  describe(`pipe on ${kind}`, () => {
    let source, trace;
    beforeEach(() => {
      source = new Source();
      trace = createTrace();
    });

    function tapEverything(tap) {
      return [
        tap.on('a', (value) => tap.emit('b', value + 1)),
        tap.pass('c', 'd'),
        tap.all(trace.of('tap.all', false)),
      ];
    }

    function expectUntapped() {
      for (const name of ['a', 'c', 'd']) source.emit(name);
      expect([trace, source.eventNames(), Object.hasOwn(source, 'emit')]).to.eql([[], [], false]);
    }

    it('feeds a derived emitter', () => {
      pipe(source, tapEverything).all(trace.of('derived'));
      source.emit('a', 1);
      source.emit('d', 2, 3);
      expect(trace).to.eql([
        ['tap.all', 'a', 1],
        ['derived', 'b', 2],
        ['tap.all', 'd', 2, 3],
        ['derived', 'd', 2, 3],
      ]);
    });

    it('is not stopped by a tap that returns false', () => {
      pipe(source, (tap) => tap.on('a', () => tap.emit('unheard')));
      source.on('a', trace.of('later'), Infinity).emit('a');
      expect(trace).to.eql(['later']);
    });

    for (const key of ['close', dispose]) {
      it(`leaves nothing on the source after ${String(key)}`, () => {
        const derived = pipe(source, tapEverything);
        derived[key]();
        derived[key]();
        expectUntapped();
      });
    }

    it('ends each tap with its Unsubscribe', () => {
      pipe(source, (tap) => tapEverything(tap).forEach((stop) => (stop[dispose](), stop())));
      expectUntapped();
    });

    it('leaves nothing when configure throws', () => {
      expect(() => pipe(source, (tap) => throwing(new Error('bad'))(tapEverything(tap)))).to.throw(
        'bad',
      );
      expectUntapped();
    });

    it('has a tap that does nothing once closed', () => {
      let kept;
      const derived = pipe(source, (tap) => (kept = tap)).on('b', trace.of('derived'));
      derived.close();
      tapEverything(kept)[0]();
      expect(kept.emit('b')).to.equal(false);
      expectUntapped();
    });
  });
}

describe('pipe', () => {
  for (const order of ['before', 'after']) {
    it(`removes a tap once, when it is ended ${order} the pipe is closed`, () => {
      const source = new EventEmitter();
      const trace = createTrace();
      source.removeListener = trace.of('removed');
      let stop;
      const { close } = source.pipe((tap) => (stop = tap.on('a', Object)));
      for (const end of order === 'before' ? [stop, close] : [close, stop]) end();
      expect(trace.map(([, name]) => name)).to.eql(['a']);
    });
  }

  it('hears the final args, and misses stopped events', () => {
    const trace = createTrace();
    const source = new EventEmitter();
    source.pipe((tap) => tap.pass('a')).on('a', trace.of('derived'));
    source.on('a', (value) => value > 1 && [value * 10], 1000);
    for (const value of [1, 2]) source.emit('a', value);
    expect(trace).to.eql([['derived', 20]]);
  });

  it('sees emitResult through tap.all', () => {
    const trace = createTrace();
    const source = new EventEmitter();
    source.pipe((tap) => tap.all(trace.of('tap.all')));
    source.emitResult('a');
    expect(trace).to.eql([['tap.all', 'a']]);
  });

  it('is named after its source, and can be piped again', () => {
    class Shop extends EventEmitter {}
    expect(new Shop().pipe(noop).pipe(noop).name).to.equal('tapped(tapped(Shop))');
    expect(new Shop({ name: 'own' }).pipe(noop).name).to.equal('tapped(own)');
  });

  it('inherits onError and pipeline', () => {
    const trace = createTrace();
    const error = new Error();
    const source = new EventEmitter({ onError: trace.of('onError'), pipeline: false });
    source
      .pipe((tap) => tap.pass('a'))
      .on('a', throwing(error))
      .on('a', () => false)
      .on('a', trace.of('last'));
    source.emit('a');
    expect(trace).to.eql([['onError', error, 'a'], 'last']);
  });

  it('captures no rejection where its source does not', () => {
    const trace = createTrace();
    const source = new EventEmitter();
    source.pipe((tap) => tap.pass('a')).on('a', () => ({ then: trace.of('then') }));
    source.emit('a');
    expect(trace).to.eql([]);
  });

  it('refuses a stream in the place of configure', () => {
    expectBadType(() => new EventEmitter().pipe({ write: noop }), 'configure', 'a function');
  });

  it('refuses other bad input', () => {
    const source = new Emitter3();
    expectBadType(() => pipe({}, noop), 'emitter');
    expectBadType(() => pipe(source, (tap) => tap.on('a')), 'listener', 'of type function');
    expectBadType(() => pipe(source, (tap) => tap.all()), 'listener', 'of type function');
    expectBadType(() => pipe(source, (tap) => tap.pass('a', null)), 'eventName');
    expect(source.eventNames()).to.eql([]);
  });
});

describe('a frozen derived emitter whose emit is wrapped', () => {
  it('gets what is passed on', () => {
    const [source, heard] = [new EventEmitter(), []];
    const derived = source.pipe((tap) => tap.pass('a')).on('a', (value) => void heard.push(value));
    derived.emit = (...args) => EventEmitter.prototype.emit.apply(derived, args);
    Object.freeze(derived);
    source.emitResult('a', 1);
    expect(heard).to.eql([1]);
  });
});
