import { expect } from 'chai';
import EventEmitter, { pattern } from 'emitpipe';
import { ANY, attach, onEvent } from 'emitpipe/bus';
import { createTrace, noop } from '../support/helpers.js';
import { loneLink } from '../support/wire.js';

describe('a method marked with details', () => {
  for (const [kind, names] of Object.entries({
    names: ['a', 'b'],
    'a pattern': pattern('*'),
    ANY,
  })) {
    it(`is told the event, the emitter and any delivery, for ${kind}`, () => {
      const emitter = new EventEmitter();
      const subscriber = {
        heard: [],
        hear(...args) {
          this.heard.push(args);
        },
      };
      onEvent(names, { details: true })(subscriber, 'hear', { value: noop });
      attach(subscriber, emitter);
      emitter.emit('b', 1);
      loneLink({}, emitter).arrive(2);
      expect(subscriber.heard).to.eql([
        [{ event: 'b', emitter }, 1],
        [{ event: 'a', emitter }, 2],
      ]);
      expect(subscriber.heard.map(([{ delivery }]) => delivery?.id)).to.eql([undefined, 'far:1']);
    });
  }
});

describe('a method marked with a context', () => {
  it('has that as its this', () => {
    const [emitter, context] = [new EventEmitter(), []];
    const subscriber = { hear: Array.prototype.push };
    onEvent('a', { context })(subscriber, 'hear', { value: noop });
    attach(subscriber, emitter);
    emitter.emit('a', 1);
    expect(context).to.eql([1]);
  });
});

describe('a method marked with once', () => {
  it('hears one event in all, on each instance', () => {
    const [emitter, trace] = [new EventEmitter(), createTrace()];
    const prototype = { hear: trace.of('once'), watch: trace.of('always') };
    onEvent(['a', 'b'], { once: true })(prototype, 'hear', { value: noop });
    onEvent('a')(prototype, 'watch', { value: noop });
    for (const count of [1, 2])
      attach(Object.create(prototype, { count: { value: count } }), emitter);
    for (const name of ['b', 'a']) emitter.emit(name);
    expect(trace).to.eql(['once', 'once', 'always', 'always']);
  });
});

describe('a method marked with two patterns', () => {
  it('hears both if they differ only in their delimiter', () => {
    const [emitter, trace] = [new EventEmitter(), createTrace()];
    const subscriber = { hear: trace.of('heard') };
    for (const delimiter of ['.', '/'])
      onEvent(pattern('*', { delimiter }))(subscriber, 'hear', { value: noop });
    attach(subscriber, emitter);
    for (const name of ['a.b', 'a/b']) emitter.emit(name);
    expect(trace).to.have.length(2);
  });
});
