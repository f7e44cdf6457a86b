// What reaches the process: unhandled rejections, leak warnings and unheard errors.
import { expect } from 'chai';
import EventEmitter, { getMaxListeners, pipe, waitFor } from 'emitpipe';
import { stage } from 'emitpipe/pipeline';
import { EventEmitter as NodeEmitter } from 'node:events';
import { createTrace, noop, throwing, thrownBy, tick, withPatched } from '../support/helpers.js';

async function unhandledDuring(action) {
  const [reasons, others] = [[], process.listeners('unhandledRejection')];
  process
    .removeAllListeners('unhandledRejection')
    .on('unhandledRejection', (reason) => reasons.push(reason));
  try {
    action();
    await tick();
  } finally {
    process.removeAllListeners('unhandledRejection');
    for (const listener of others) process.on('unhandledRejection', listener);
  }
  return reasons;
}

describe("a stage's rejection", () => {
  const cases = {
    'with no catch': [(save) => (save.to(noop), save()), ['failed']],
    'with a catch': [(save) => (save.to(noop).catch(noop), save()), []],
    'with a catch on its promise': [(save) => save().catch(noop), []],
    'with its own catch, behind another stage': [
      (save) => (save.catch(noop), stage(noop).to(save)()),
      [],
    ],
    'once the stage is closed': [(save) => (save(), save.close()), []],
    'once its catch is closed': [(save) => (save(), save.to(noop).catch(noop).close()), []],
    'once a branch with no catch is closed': [
      (save) => (save(), save.to(noop).close()),
      ['failed'],
    ],
    'if its catch was closed before the call': [
      (save) => {
        const closed = save.catch(noop);
        closed.close();
        save();
        closed.close();
      },
      ['failed'],
    ],
    'when its catch throws': [(save) => (save.catch(throwing('again')), save()), ['again']],
    'when a step behind its catch throws, with a catch of its own': [
      (save) => (save.catch(noop).to(throwing('again')).catch(noop), save()),
      [],
    ],
  };
  for (const [when, [action, expected]] of Object.entries(cases)) {
    it(`is ${expected.length ? 'unhandled' : 'not unhandled'} ${when}`, async () => {
      const save = stage(() => Promise.reject('failed'));
      expect(await unhandledDuring(() => action(save))).to.eql(expected);
    });
  }

  for (const method of ['then', 'catch', 'finally']) {
    it(`is handled through ${method} of a promise with members of its own`, async () => {
      const save = stage(() => Object.assign(Promise.reject('failed'), { id: 1 }));
      expect(await unhandledDuring(() => save()[method](noop, noop).catch(noop))).to.eql([]);
    });
  }
});

describe('waits on many names', () => {
  const sources = {
    ours: EventEmitter,
    "Node's emitter": NodeEmitter,
    'an EventTarget': EventTarget,
  };
  for (const [kind, Source] of Object.entries(sources)) {
    it(`neither warn nor change the limit of ${kind}`, async () => {
      const [source, trace] = [new Source(), createTrace()];
      const limit = getMaxListeners(source);
      await withPatched(process, 'emitWarning', trace.of('warning'), () => {
        for (let count = 0; count < 20; count++) waitFor(source, `name${count}`);
      });
      expect([trace, getMaxListeners(source)]).to.eql([[], limit]);
    });
  }

  it("leave the user's own listeners their full limit", async () => {
    const [emitter, counts] = [new EventEmitter(), []];
    await withPatched(
      process,
      'emitWarning',
      ({ count }) => counts.push(count),
      () => {
        for (let count = 0; count < 20; count++) emitter.waitFor(`name${count}`);
        for (let count = 0; count < 12; count++) emitter.on('error', noop);
      },
    );
    expect(counts).to.eql([11]);
  });
});

describe("an 'error' that a tap forwards from Node's emitter", () => {
  const error = new Error('boom');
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
