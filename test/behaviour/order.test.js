import { expect } from 'chai';
import EventEmitter, { intercept, waitFor } from 'emitpipe';
import { record } from 'emitpipe/testing';
import { createTrace, noop, rejectionOf, tick } from '../support/helpers.js';

describe('the order of events', () => {
  let emitter;
  beforeEach(() => (emitter = new EventEmitter()));

  const watchers = {
    nothing: noop,
    'a recorder': record,
    'an all listener': (watched) => watched.all(noop),
    'an interceptor': (watched) => intercept(watched, { before: noop, after: noop }),
  };
  for (const [watcher, watch] of Object.entries(watchers)) {
    it(`holds between emitAsync and emit under ${watcher}`, () => {
      const trace = createTrace();
      watch(emitter.on('s', trace.of('heard')));
      emitter.emitAsync('s', 1);
      emitter.emit('s', 2);
      expect(trace).to.eql([
        ['heard', 1],
        ['heard', 2],
      ]);
    });
  }

  const waits = { waitFor, next: (watched, ...args) => record(watched).next(...args) };
  for (const [name, wait] of Object.entries(waits)) {
    it(`decides between an async match and rejectOn, in ${name}`, async () => {
      const [match, miss] = [1, 2].map((wanted) =>
        wait(emitter, 'reply', {
          predicate: async (id) => (await tick(), id === wanted),
          rejectOn: ['close'],
        }),
      );
      emitter.emit('reply', 1);
      emitter.emit('close');
      emitter.emit('reply', 2);
      const [args, error] = await Promise.all([match, rejectionOf(miss)]);
      expect(args).to.eql([1]);
      expect(error.message).to.match(/^Got '?close/);
    });
  }

  it('is kept by a recorder through a long backlog and an async predicate', async () => {
    const seen = record(emitter);
    for (let id = 0; id < 200; id++) emitter.emit('a', id);
    const taken = [
      await seen.next('a', async (id) => id > 150),
      await seen.next('a'),
      await seen.next('a'),
    ];
    expect(taken).to.eql([[151], [0], [1]]);
  });
});

describe('a recorder', () => {
  it('rejects none with a time to wait once it is stopped, or when it stops', async () => {
    const seen = record(new EventEmitter());
    const pending = seen.none('a', { within: 60_000 });
    seen.stop();
    for (const none of [pending, seen.none('a', { within: 1 })]) {
      expect((await rejectionOf(none)).message).to.match(
        /^Expected no .*, but the recorder was stopped$/,
      );
    }
    await seen.none('a');
  });

  it('forgets the events that are taken out of its list', async () => {
    const emitter = new EventEmitter();
    const seen = record(emitter);
    emitter.emit('a', 1);
    emitter.emit('a', 2);
    seen.events.shift();
    expect(await seen.next('a')).to.eql([2]);
  });
});
