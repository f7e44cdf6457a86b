import { expect } from 'chai';
import EventEmitter from 'emitpipe';
import { pipeline } from 'emitpipe/pipeline';
import {
  createTrace,
  expectBadType,
  expectCoded,
  noop,
  rejectionOf,
  thrownBy,
  tick,
} from '../support/helpers.js';

const step = (label, result) => (_, state) => {
  (state.steps ??= []).push(label);
  return result;
};

describe('filters with shared state', () => {
  it('parse a body once, change it twice and write it back', () => {
    let parses = 0;
    const rewrite = pipeline(
      (response, state) => (parses++, (state.json = JSON.parse(response.body))),
      (_, { json }) => delete json.secret,
      (_, { json }) => (json.seen = true),
      (response, { json }) => (response.body = JSON.stringify(json)),
    );
    const response = { body: '{"id":1,"secret":2}' };
    new EventEmitter().on('response', rewrite).emit('response', response, 'not a state');
    expect([response.body, parses]).to.eql(['{"id":1,"seen":true}', 1]);
  });

  for (const method of ['run', 'runAsync']) {
    it(`get a fresh state from ${method}, and end on false alone`, async () => {
      const filters = pipeline(step(1, 0), step(2, ['array']), step(3, false), step(4));
      for (let run = 0; run < 2; run++)
        expect(await filters[method]()).to.eql({ steps: [1, 2, 3] });
      expect(await pipeline()[method]()).to.eql({});
    });

    it(`nest under ${method}, sharing the state and the end`, async () => {
      const nested = pipeline(
        step(1),
        pipeline(step(2), pipeline(step(3))),
        pipeline(step(4, false)),
        step(5),
      );
      expect(await nested[method]()).to.eql({ steps: [1, 2, 3, 4] });
    });
  }

  it('only observe as a listener', () => {
    const filters = pipeline((_, state) => !Object.assign(state, { length: 0 }));
    expect(new EventEmitter().on('a', filters).emitResult('a', 1)).to.deep.include({
      args: [1],
      stopped: false,
    });
  });

  it('keep the states of overlapping async runs apart', async () => {
    const filters = pipeline(
      (id, state) => tick().then(() => (state.id = id)),
      async (_, state) => state.id > 1,
      step('passed'),
    );
    expect(await Promise.all([filters.runAsync(1), filters.runAsync(2)])).to.eql([
      { id: 1 },
      { id: 2, steps: ['passed'] },
    ]);
  });

  it('reject runAsync with a rejection', async () => {
    expect(await rejectionOf(pipeline(() => Promise.reject('why')).runAsync())).to.equal('why');
  });

  it('refuse to run an async filter out of order', () => {
    const trace = createTrace();
    async function fetchUser() {}
    const filters = pipeline(pipeline(fetchUser), trace.of('later'));
    expectCoded(
      thrownBy(() => filters.run()),
      'ERR_INVALID_RETURN_VALUE',
      'fetchUser',
    );
    expect(() => new EventEmitter().on('a', filters).emit('a')).to.throw('runAsync()');
    expect(pipeline(noop, async () => {}).run).to.throw('filter number 2');
    expect(trace).to.eql([]);
  });

  it('must be functions', () => {
    expectBadType(() => pipeline(noop, null), 'filters[1]', 'of type function');
  });
});
