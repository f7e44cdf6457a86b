import { expect } from 'chai';
import EventEmitter, { iterate, subscriptions } from 'emitpipe';
import {
  createTrace,
  deferred,
  noop,
  rejectionOf,
  throwing,
  tick,
  warningsOf,
} from '../support/helpers.js';

describe('iterate with a highWaterMark', () => {
  let source, trace;
  beforeEach(() => {
    trace = createTrace();
    source = Object.assign(new EventEmitter(), {
      pause: trace.of('pause'),
      resume: trace.of('resume'),
    });
  });

  it('pauses once above the mark, and resumes when all is read', async () => {
    const events = iterate(source, 'row', { highWaterMark: 2 });
    for (const round of [1, 2]) {
      for (const row of [1, 2, 3, 4]) {
        source.emit('row', row);
        trace.push(row);
      }
      for (let count = 0; count < 4; count++) trace.push((await events.next()).value.args[0]);
      expect(trace.splice(0), `round ${round}`).to.eql([1, 2, 'pause', 3, 4, 1, 2, 3, 'resume', 4]);
    }
  });

  it('counts the events that an async predicate has yet to judge', async () => {
    const verdict = deferred();
    iterate(source, 'row', { highWaterMark: 1, predicate: () => verdict.promise });
    for (const row of [1, 2]) source.emit('row', row);
    expect(trace).to.eql(['pause']);
    verdict.resolve(false);
    await tick();
    expect(trace).to.eql(['pause', 'resume']);
  });

  it('does not resume a source that it no longer hears', async () => {
    const events = iterate(source, 'row', { highWaterMark: 1, limit: 3 });
    for (const row of [1, 2, 3]) source.emit('row', row);
    for await (const { args } of events) trace.push(args[0]);
    expect(trace).to.eql(['pause', 1, 2, 3]);
  });

  it('resumes the source at its end if somebody else listens', async () => {
    source.on('row', noop);
    const events = iterate(source, 'row', { highWaterMark: 1 });
    for (const row of [1, 2]) source.emit('row', row);
    await events.return();
    await events.return();
    expect(trace).to.eql(['pause', 'resume']);
  });

  it('warns if it cannot resume the source at its end, and loses nothing', async () => {
    source.on('row', noop).resume = throwing(new Error('closed'));
    const events = iterate(source, 'row', { highWaterMark: 1, until: 'close' });
    for (const row of [1, 2]) source.emit('row', row);
    const [warning] = await warningsOf(() => source.emit('close'));
    expect(warning.message).to.include('could not resume its source: closed');
    for await (const { args } of events) trace.push(args[0]);
    expect(trace).to.eql(['pause', 1, 2]);
  });

  for (const method of ['pause', 'resume']) {
    for (const predicate of [undefined, async () => true]) {
      it(`gives what it has, then rejects, if ${method} throws (async predicate: ${!!predicate})`, async () => {
        const [failure, rows] = [new Error('closed'), []];
        source[method] = throwing(failure);
        const events = iterate(source, 'row', { highWaterMark: 2, predicate });
        for (const row of [1, 2, 3]) source.emit('row', row);
        async function readAll() {
          for await (const { args } of events) rows.push(args[0]);
        }
        expect(await rejectionOf(readAll())).to.equal(failure);
        expect([rows, subscriptions(source)]).to.eql([[1, 2, 3], []]);
      });
    }
  }

  it('warns of a source that cannot pause, and loses nothing', async () => {
    const plain = new EventEmitter();
    let events;
    const warnings = await warningsOf(() => (events = iterate(plain, 'a', { highWaterMark: 1 })));
    for (const value of [1, 2]) plain.emit('a', value);
    expect(warnings.map(({ code }) => code)).to.eql(['EMITPIPE_CANNOT_PAUSE']);
    expect((await events.next()).value.args).to.eql([1]);
  });

  for (const highWaterMark of [0, -1, 1.5, NaN, '1', null, true, 1n, Symbol('mark'), {}]) {
    it(`warns of the ${typeof highWaterMark} ${String(highWaterMark)} as a mark, and reads on unpaused`, async () => {
      let events;
      const warnings = await warningsOf(
        () => (events = iterate(source, 'row', { highWaterMark, limit: 4 })),
      );
      expect(warnings.map(({ code }) => code)).to.eql(['EMITPIPE_CANNOT_PAUSE']);
      expect(warnings[0].message).to.include('must be an integer of 1 or more');
      for (const row of [1, 2, 3, 4]) source.emit('row', row);
      for await (const { args } of events) trace.push(args[0]);
      expect(trace).to.eql([1, 2, 3, 4]);
    });
  }
});
