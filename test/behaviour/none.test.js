import { expect } from 'chai';
import EventEmitter, { pattern } from 'emitpipe';
import { ANY } from 'emitpipe/bus';
import { matching, record } from 'emitpipe/testing';
import { expectCoded, noop, rejectionOf, throwing, tick, warningsOf } from '../support/helpers.js';

describe("a recorder's none", () => {
  const error = new Error('boom');
  let emitter, seen;
  beforeEach(() => (seen = record((emitter = new EventEmitter()))));

  it('takes timeout for within', async () => {
    tick().then(() => emitter.emit('paid'));
    expect((await rejectionOf(seen.none('paid', { timeout: 800 }))).message).to.include(
      'within 800 ms',
    );
  });

  it('takes a predicate, and waits for its verdicts', async () => {
    emitter.emit('paid', 1);
    await seen.none('paid', (id) => id === 2);
    const slowly = (wanted) => ({
      within: 0,
      predicate: (id) =>
        tick()
          .then(tick)
          .then(() => id === wanted),
    });
    const outcomes = [seen.none('paid', slowly(3)), rejectionOf(seen.none('paid', slowly(2)))];
    emitter.emit('paid', 2);
    expect((await Promise.all(outcomes))[1].name).to.equal('AssertionError');
    expect(await rejectionOf(seen.none('paid', throwing(error)))).to.equal(error);
    expect(await seen.next('paid')).to.eql([1]);
  });

  const selections = {
    'a list': [['refund', 'order.lost'], /no '?refund'? or '?order.lost'? on/],
    'a pattern': [pattern('order.*'), /no pattern\('?order.\*'?\) on/],
    both: [['refund', pattern('order.*')], /no '?refund'? or pattern/],
  };
  for (const [kind, [names, shown]] of Object.entries(selections)) {
    it(`takes ${kind}, for the past and the future`, async () => {
      emitter.emit('paid');
      emitter.emit('order.lost', 1);
      await seen.next('order.lost');
      await seen.none(names);
      const watching = rejectionOf(seen.none(names, { within: 5000, predicate: matching(3) }));
      emitter.emit('paid', 3);
      for (const id of [2, 3]) emitter.emit('order.lost', id);
      expect((await watching).message)
        .to.match(shown)
        .and.include("saw 'order.lost' [ 3 ]");
      expect((await rejectionOf(seen.none(names))).message).to.include("saw 'order.lost' [ 2 ]");
    });
  }

  it('sees an event that a waiting next takes', async () => {
    const next = seen.next('a');
    const watching = rejectionOf(seen.none(pattern('*'), { within: 5000 }));
    emitter.emit('a', 1);
    expect([await next, (await watching).name]).to.eql([[1], 'AssertionError']);
  });

  it('refuses a list that is empty, or has what is no name', async () => {
    expectCoded(await rejectionOf(seen.none([])), 'ERR_INVALID_ARG_TYPE', 'eventNames');
    expectCoded(await rejectionOf(seen.none(['a', null])), 'ERR_INVALID_ARG_TYPE', 'eventName');
  });

  const asserting = (id) => void expect(id).to.equal(1);
  const mistakes = {
    'a predicate that asserts': ['asserts and returns nothing', 'paid', asserting],
    'an async one': ['Give matching()', 'paid', async (id) => void expect(id).to.equal(1)],
    'a star in a name': ['takes the * in', 'pa*'],
    'a meta event': ['a recorder never notes', 'newListener'],
    ANY: ['a recorder never notes', ANY],
    'a pattern beside a name': ['Give the names as one array', 'a', pattern('*')],
    'a time behind the predicate': ['ignores a third argument', 'paid', noop, 50],
    'options behind the predicate': ['ignores a third argument', 'paid', noop, { within: 50 }],
  };
  for (const [mistake, [text, ...args]] of Object.entries(mistakes)) {
    it(`passes with one warning for ${mistake}`, async () => {
      emitter.emit('paid', 1);
      emitter.emit('paid', 1);
      const warnings = await warningsOf(() => seen.none(...args));
      expect(warnings).to.have.length(1);
      expect(warnings[0].message).to.include(text);
    });
  }

  it('warns only once of a name with a star', async () => {
    const warnings = await warningsOf(() => Promise.all([seen.none('**'), seen.none('**')]));
    expect(warnings).to.have.length(1);
  });

  it('gives no warning for a predicate that reads a missing key, or asserts and answers', async () => {
    emitter.emit('paid', 1);
    const predicates = [(id) => id.refunded, (id) => !expect(id).to.equal(1)];
    const check = () => Promise.all(predicates.map((predicate) => seen.none('paid', predicate)));
    expect(await warningsOf(check)).to.eql([]);
  });
});
