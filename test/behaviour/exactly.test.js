import { expect } from 'chai';
import EventEmitter, { pattern } from 'emitpipe';
import { record } from 'emitpipe/testing';
import Emitter3 from 'eventemitter3';
import sinon from 'sinon';
import { expectBadType, range, throwing, thrownBy } from '../support/helpers.js';
import { revokedProxy, tangle, withThrowingGetter } from '../support/values.js';

for (const [kind, Emitter] of Object.entries({ emitpipe: EventEmitter, eventemitter3: Emitter3 })) {
  describe(`exactly on ${kind}`, () => {
    let emitter, seen;
    beforeEach(() => (seen = record((emitter = new Emitter()))));

    it('takes the untaken events, by their first args', async () => {
      const done = Symbol('done');
      for (const event of [['a', 1], ['b', { id: 7, more: 1 }, 2], [1], [done, 3]])
        emitter.emit(...event);
      await seen.next('a');
      expect(seen.exactly([['b', { id: 7 }], ['1'], [done, sinon.match.number]])).to.equal(
        undefined,
      );
      seen.exactly([]);
      await seen.none('b');
      expect(seen.events).to.have.length(4);
    });

    it('takes none if it fails', () => {
      for (const name of ['a', 'b']) emitter.emit(name);
      for (const wrong of [[], [['a']], [['b'], ['a']], [['a'], ['b', 1]], [['a'], ['b'], ['b']]])
        expect(thrownBy(() => seen.exactly(wrong)).name).to.equal('AssertionError');
      seen.exactly([['a'], ['b']]);
    });

    it('takes what was recorded before the stop', () => {
      emitter.emit('a');
      seen.stop();
      expect(() => seen.exactly([])).to.throw("'a', was not expected");
      seen.exactly([['a']]);
    });
  });
}

describe('exactly', () => {
  function failureOf(emitted, expected) {
    const emitter = new EventEmitter({ name: 'shop' });
    const seen = record(emitter);
    for (const event of emitted) emitter.emit(...event);
    return thrownBy(() => seen.exactly(expected));
  }
  const diffOf = (...lists) =>
    failureOf(...lists)
      .message.split('\n')
      .slice(3, -1);
  const named = (names) => [...names].map((name) => [name]);

  it('refuses what is no list of events', () => {
    const { exactly } = record(new EventEmitter());
    expectBadType(() => exactly(), 'expected', 'an array');
    expectBadType(() => exactly(['a', 1]), 'expected[0]', "an array, as in exactly([['paid', 7]])");
    expect(() => exactly([], [['b']])).to.throw('must be one array');
    expectBadType(() => exactly(Array(1)), 'expected[0]');
    expectBadType(() => exactly([['a'], []]), 'expected[1][0]');
    expectBadType(() => exactly([[pattern('*')]]), 'expected[0][0]');
  });

  it('names the first difference, and has both sides', () => {
    const error = failureOf(
      [
        ['order', 7],
        ['paid', { id: 8 }],
      ],
      [
        ['order', 7],
        ['paid', { id: 7 }],
      ],
    );
    expect(error.message.split('\n')).to.eql([
      "Expected exactly 2 event(s) on shop, but event 2, 'paid', has other args, where args[0].id is 8 and not 7.",
      '+ actual - expected',
      '',
      "  'order' [ 7 ]",
      "+ 'paid' [ { id: 8 } ]",
      "- 'paid' [ { id: 7 } ]",
      '',
    ]);
    expect(error.actual).to.eql([
      ['order', 7],
      ['paid', { id: 8 }],
    ]);
    expect(error.expected).to.eql([
      ['order', 7],
      ['paid', { id: 7 }],
    ]);
    expect(failureOf([['a']], []).message).to.include('Expected no more events on shop');
    expect(failureOf([], [['a']]).message).to.include("event 1, 'a', is missing");
  });

  it('leaves out of the sides what does not count', () => {
    const { number, string } = sinon.match;
    const { actual, expected } = failureOf(
      [
        ['a', { id: 1, at: 5, lines: [{ sku: 'tea', more: 1 }] }, 'more'],
        ['b', { ID: 1, ok: true }, 2],
      ],
      [
        ['a', { at: number, lines: [{ sku: 'tea' }] }],
        ['b', { id: 1, ok: true }, string],
      ],
    );
    const first = ['a', { at: 5, lines: [{ sku: 'tea' }] }];
    expect(actual).to.eql([first, ['b', { ID: 1, ok: true }, 2]]);
    expect(expected).to.eql([first, ['b', { id: 1, ok: true }, 'typeOf("string")']]);
  });

  const alignments = {
    'one that is missing': ['bc', 'abc', '-a b c'],
    'one too many': ['abc', 'ac', 'a +b c'],
    'two that are swapped': ['ba', 'ab', '+b a -b'],
    'another name': ['axc', 'abc', 'a -b +x c'],
  };
  for (const [mistake, [emitted, expected, diff]] of Object.entries(alignments)) {
    it(`keeps the lists in step past ${mistake}`, () => {
      const lines = diffOf(named(emitted), named(expected));
      expect(lines.map((line) => line.replace(/[ '[\]]/g, '')).join(' ')).to.equal(diff);
    });
  }

  it('pairs events of one name whose args differ', () => {
    expect(diffOf([['x'], ['a', 1]], [['a', 2]])).to.eql([
      "+ 'x' []",
      "+ 'a' [ 1 ]",
      "- 'a' [ 2 ]",
    ]);
    expect(
      diffOf(
        [
          ['a', 1],
          ['a', 3],
        ],
        [
          ['a', 3],
          ['a', 3],
        ],
      ),
    ).to.eql(["+ 'a' [ 1 ]", "- 'a' [ 3 ]", "  'a' [ 3 ]"]);
  });

  it('shows only the surroundings of the first difference', () => {
    const emitted = range(5000).map((id) => ['a', id]);
    const expected = [...emitted.slice(0, 100), ...emitted.slice(150)];
    const lines = diffOf(emitted, expected);
    expect([lines[0], lines[1], lines.at(-1)]).to.eql(['  ...', "  'a' [ 97 ]", '  ...']);
    expect(lines).to.include("+ 'a' [ 100 ]").and.have.length.below(45);
  });

  it('gives a runner text in the place of what it could not walk', () => {
    const chain = range(50).reduce((next) => ({ next }), null);
    const hard = [
      tangle(40),
      chain,
      range(5000),
      new Uint8Array(5000),
      withThrowingGetter('a'),
      revokedProxy(),
    ];
    const easy = [new Map([[1, new Set([2])]]), new Error('small'), Uint8Array.of(1)];
    const { actual, message } = failureOf(
      [
        ['a', ...hard],
        ['b', ...easy],
      ],
      [],
    );
    expect(actual[0].map((part) => typeof part)).to.eql(Array(7).fill('string'));
    expect(actual[1]).to.have.ordered.members(['b', ...easy]);
    expect(message).to.have.length.below(1000);
    expect(failureOf([['a', tangle(40)]], [['a', { lacking: 1 }]]).actual).to.eql([['a', {}]]);
  });

  it('fails with what a matcher throws, unless the count is wrong too', () => {
    const error = new Error('boom');
    const expected = [['a', sinon.match(throwing(error))]];
    expect(failureOf([['a', 1]], expected)).to.equal(error);
    expect(failureOf([['a', 1], ['b']], expected).name).to.equal('AssertionError');
  });

  it('fails even if a matcher changes its mind', () => {
    const answers = [false];
    const fickle = sinon.match(() => answers.pop() ?? true);
    expect(failureOf([['a', 1]], [['a', fickle]]).message).to.include('has other args');
  });
});
