import { expect } from 'chai';
import EventEmitter from 'emitpipe';
import { from, stage } from 'emitpipe/pipeline';
import { createTrace, expectBadType, noop, throwing, tick } from '../support/helpers.js';

describe('stages', () => {
  const error = new Error('boom');
  const same = (value) => value;
  let trace;
  beforeEach(() => (trace = createTrace()));

  it('chain, and return their own result', () => {
    const add = stage((a, b) => a + b);
    const double = add.to((sum) => sum * 2);
    double.to(trace.of('print'));
    expect([add(1, 2), double(5), trace]).to.eql([
      3,
      10,
      [
        ['print', 6],
        ['print', 10],
      ],
    ]);
  });

  it('fan out any value, false and arrays too', () => {
    const start = stage(same);
    start.to(same).to(trace.of('left'));
    start.to(trace.of('right'));
    start(false);
    start([1]);
    expect(trace).to.eql([
      ['left', false],
      ['right', false],
      ['left', [1]],
      ['right', [1]],
    ]);
  });

  it('publish what a returned stage next yields, once', () => {
    const start = stage(() => 'Hello, ');
    const setName = stage(same);
    start.to((prefix) => setName.to((name) => prefix + name)).to(trace.of('print'));
    setName('too early');
    start();
    setName('Ada');
    setName('too late');
    expect(trace).to.eql([['print', 'Hello, Ada']]);
  });

  for (const [kind, wrap] of Object.entries({
    returned: same,
    promised: (chain) => Promise.resolve(chain),
  })) {
    it(`leave no pile of ${kind} chains behind`, async () => {
      const emitter = new EventEmitter();
      const start = stage(() => wrap(from(emitter, 'name').to(same).to(same)));
      start.to(trace.of('print'));
      for (let round = 0; round < 3; round++) {
        start();
        await tick();
        emitter.emit('name', round);
        expect(emitter.eventNames()).to.eql([]);
      }
      expect(trace).to.eql([
        ['print', 0],
        ['print', 1],
        ['print', 2],
      ]);
    });
  }

  it('keep a returned stage connected if it is older or has other followers', () => {
    const source = stage(same);
    const older = source.to(trace.of('older'));
    stage(() => older)();
    stage(() => {
      const shared = source.to(same);
      shared.to(trace.of('follower'));
      return shared;
    })();
    source(1);
    source(2);
    expect(trace).to.eql([
      ['older', 1],
      ['follower', 1],
      ['older', 2],
      ['follower', 2],
    ]);
  });

  it('reconnect a chain that is returned again', () => {
    const source = stage(same);
    let cached;
    const start = stage(() => (cached ??= source.to(same)));
    start.to(trace.of('print'));
    for (const value of [1, 2]) {
      start();
      source(value);
    }
    expect(trace).to.eql([
      ['print', 1],
      ['print', 2],
    ]);
  });

  it('publish once when a returned stage yields again while yielding', () => {
    const source = stage(same);
    source.to((value) => value === 'outer' && source('nested'));
    const start = stage(() => source);
    start.to(trace.of('print'));
    start();
    source('outer');
    expect(trace).to.eql([['print', 'nested']]);
  });

  it('let a throw reach the caller, past any catch', () => {
    const start = stage(same);
    start.to(throwing(error)).catch(trace.of('caught'));
    expect(start).to.throw(error);
    expect(stage(throwing(error))).to.throw(error);
    const emitter = new EventEmitter();
    const fed = from(emitter, 'a');
    fed.to(throwing(error));
    expect(() => emitter.emit('a')).to.throw(error);
    expect(fed).to.throw(error);
    expect(trace).to.eql([]);
  });

  it('send a rejection to the nearest catch, which publishes its result', async () => {
    const start = stage(same);
    start
      .to(trace.of('step', 'value'))
      .catch(trace.of('nearest', 'recovered'))
      .catch(trace.of('farther'))
      .to(trace.of('print'));
    start(Promise.reject(error));
    start(Promise.resolve(1));
    await tick();
    expect(trace).to.eql([
      ['nearest', error],
      ['print', 'recovered'],
      ['step', 1],
      ['print', 'value'],
    ]);
  });

  it('treat a throw after a promise, or in a handler, as a rejection', async () => {
    const start = stage(async () => {});
    start.to(same).to(throwing(error)).catch(throwing('again')).catch(trace.of('caught'));
    start();
    await tick();
    expect(trace).to.eql([['caught', 'again']]);
  });

  it("pass on a returned stage's rejection", async () => {
    const failing = stage(() => Promise.reject(error));
    const start = stage(() => failing);
    start.catch(trace.of('caught'));
    start();
    failing();
    await tick();
    expect(trace).to.eql([['caught', error]]);
  });

  it('are detached by close, for good', () => {
    const start = stage(same);
    const closed = start.to(trace.of('closed'));
    start.to(trace.of('open'));
    closed.close();
    closed.close();
    closed.to(trace.of('after'));
    start(1);
    closed(2);
    expect(trace).to.eql([
      ['open', 1],
      ['closed', 2],
    ]);
  });

  it('give up what they await when closed', async () => {
    const emitter = new EventEmitter();
    const stages = [
      stage(() => from(emitter, 'a')),
      stage(async () => from(emitter, 'b')),
      stage(() => stage(noop)),
    ];
    for (const start of stages) {
      start();
      start.close();
    }
    await tick();
    expect(emitter.eventNames()).to.eql([]);
  });

  it('are fed all the args of an event, and only observe it', () => {
    const emitter = new EventEmitter();
    const fed = from(emitter, 'a');
    fed.to(trace.of('print', false));
    expect(emitter.emitResult('a', 1, 2).stopped).to.equal(false);
    fed(3);
    fed.close();
    expect([trace, emitter.eventNames()]).to.eql([
      [
        ['print', 1, 2],
        ['print', 3],
      ],
      [],
    ]);
  });

  it('are not thenable', async () => {
    const start = stage(noop);
    expect(await start).to.equal(start);
  });

  it('refuse bad input', () => {
    expectBadType(() => stage(), 'fn', 'of type function');
    expectBadType(() => stage(noop).to(1), 'fn', 'of type function');
    expectBadType(() => stage(noop).catch(), 'handler', 'of type function');
    expectBadType(() => from({}, 'a'), 'emitter', 'an instance of EventEmitter or EventTarget');
    expectBadType(() => from(new EventEmitter()), 'eventName');
  });
});
