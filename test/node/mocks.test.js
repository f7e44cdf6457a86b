import { expect } from 'chai';
import { pattern, subscribe } from 'emitpipe';
import { record } from 'emitpipe/testing';
import { EventEmitter } from 'node:events';
import { mock } from 'node:test';
import sinon from 'sinon';
import { noop, warningsOf } from '../support/helpers.js';

describe("a spy that is put on the emit of Node's emitter under a recorder", () => {
  const tools = {
    sinon: (emitter) => {
      const spy = sinon.spy(emitter, 'emit');
      return { spy, count: () => spy.callCount, restore: () => emitter.emit.restore() };
    },
    'node:test': (emitter) => {
      const spy = mock.method(emitter, 'emit');
      return { spy, count: () => spy.mock.callCount(), restore: () => emitter.emit.mock.restore() };
    },
  };
  for (const [tool, spyOn] of Object.entries(tools)) {
    it(`stays there, with ${tool}`, async () => {
      const emitter = new EventEmitter();
      const seen = record(emitter);
      const { spy, count, restore } = spyOn(emitter);
      const next = seen.next('a');
      expect(emitter.emit).to.equal(spy);
      emitter.emit('a');
      await next;
      const second = record(emitter);
      const stop = subscribe(emitter, pattern('*'), noop);
      expect([emitter.emit, count()]).to.eql([spy, 1]);
      restore();
      emitter.emit('b');
      seen.exactly([['b']]);
      second.exactly([['b']]);
      for (const end of [seen.stop, second.stop, stop]) end();
      expect(emitter).not.to.have.own.property('emit');
    });
  }

  it('stays there under a second recorder before any call, with sinon', () => {
    const emitter = new EventEmitter();
    record(emitter);
    const spy = sinon.spy(emitter, 'emit');
    record(emitter);
    expect(emitter.emit).to.equal(spy);
  });

  it('is known to have taken the wrapper away, even if a later recorder has put it back', async () => {
    const emitter = new EventEmitter();
    const spy = mock.method(emitter, 'emit');
    const seen = record(emitter);
    spy.mock.restore();
    emitter.emit('missed');
    record(emitter).exactly([]);
    seen.stop();
    const warnings = await warningsOf(() =>
      expect(() => seen.exactly([])).to.throw('Another tool restored emit'),
    );
    expect(warnings).to.have.length(1);
  });
});
