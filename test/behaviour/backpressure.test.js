import { expect } from 'chai';
import EventEmitter, { iterate, subscriptions } from 'emitpipe';
import {
  createTrace,
  deferred,
  expectCoded,
  thrownBy,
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

  it('warns of a source that cannot pause, and loses nothing', async () => {
    const plain = new EventEmitter();
    let events;
    const warnings = await warningsOf(() => (events = iterate(plain, 'a', { highWaterMark: 1 })));
    for (const value of [1, 2]) plain.emit('a', value);
    expect(warnings.map(({ code }) => code)).to.eql(['EMITPIPE_CANNOT_PAUSE']);
    expect((await events.next()).value.args).to.eql([1]);
  });

  it('refuses a mark that is no count', () => {
    const codes = { ERR_OUT_OF_RANGE: [0, 1.5, NaN], ERR_INVALID_ARG_TYPE: ['1', null] };
    for (const [code, marks] of Object.entries(codes)) {
      for (const highWaterMark of marks) {
        const error = thrownBy(() => iterate(source, 'row', { highWaterMark }));
        expectCoded(error, code, 'options.highWaterMark');
      }
    }
    expect(subscriptions(source)).to.eql([]);
  });
});
