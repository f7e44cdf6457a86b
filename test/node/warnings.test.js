import { expect } from 'chai';
import { EventEmitter as NodeEmitter, getMaxListeners, setMaxListeners } from 'node:events';
import { PassThrough } from 'node:stream';
import { loadCopy } from '../support/copies.js';
import { noop, rejectionOf, warningsOf, withPatched } from '../support/helpers.js';

// A copy of its own has yet to warn of anything.
const ours = loadCopy(['emitpipe', 'emitpipe/bus', 'emitpipe/testing', 'emitpipe/bridge']);
const { EventEmitter, pattern, record, subscribe, waitFor } = ours;

describe('an unknown option', () => {
  const transport = () => ({ open: noop, send: noop });
  const calls = [
    ['waitFor', 'filter', '"predicate"?', (emitter, options) => emitter.waitFor('a', options)],
    ['waitFor', 'timeOut', '"timeout"?', (emitter, options) => waitFor(emitter, 'a', options)],
    [
      'waitForAny',
      'limit',
      'timeout',
      (emitter, options) => ours.waitForAny(emitter, ['a'], options),
    ],
    ['iterate', 'untill', '"until"?', (emitter, options) => ours.iterate(emitter, 'a', options)],
    [
      'subscribe',
      'filter',
      '"predicate"?',
      (emitter, options) => subscribe(emitter, 'a', noop, options),
    ],
    [
      'next',
      'id',
      'predicate',
      (emitter, options) => (record(emitter).next('a', options), emitter.emit('a')),
    ],
    ['none', 'withn', '"within"?', (emitter, options) => record(emitter).none('a', options)],
    ['record', 'snapshots', '"snapshot"?', record],
    ['all', 'priority', '"signal"', (emitter, options) => emitter.all(noop, options)],
    ['intercept', 'pre', 'before', ours.intercept],
    [
      'intercept',
      'afer',
      '"after"?',
      (emitter, options) => ours.intercept(emitter, { before: noop, calls: 0, ...options }),
    ],
    ['pattern', 'separator', '"delimiter"', (_, options) => pattern('a', options)],
    [
      'getPipe',
      'onerror',
      '"onError"?',
      (_, options) => new ours.Bus().run(() => ours.getPipe('a', options)),
    ],
    ['onEvent', 'detail', '"details"?', (_, options) => ours.onEvent('a', options)],
    ['settled', 'within', 'timeout', (emitter, options) => ours.track(emitter).settled(options)],
    [
      'bridge',
      'recieve',
      '"receive"?',
      (emitter, options) => ours.bridge(emitter, transport(), { send: 'a', ...options }),
    ],
    ['on', 'prority', '"priority"?', (emitter, options) => emitter.on('a', noop, options)],
    ['on', 'once', 'once()', (emitter, options) => emitter.on('a', noop, options)],
    ['once', 'gaurd', '"guard"?', (emitter, options) => emitter.once('a', noop, options)],
    [
      'prependListener',
      'pipeline',
      '"observe"?',
      (emitter, options) => emitter.prependListener('a', noop, options),
    ],
  ];
  for (const [caller, key, hint, call] of calls) {
    it(`${key} of ${caller} gives one warning, from the user's line`, async () => {
      const theCaller = () => void call(new EventEmitter(), { [key]: 1 });
      const warnings = await warningsOf(() => [theCaller(), theCaller()]);
      expect(warnings.map(({ code }) => code)).to.eql(['EMITPIPE_UNKNOWN_OPTION']);
      expect(warnings[0].message)
        .to.include(`${caller}() ignores the unknown option "${key}"`)
        .and.to.include(hint);
      expect(warnings[0].stack).to.include('theCaller');
    });
  }

  it('gives none in the constructor, nor in what on may take for a context', async () => {
    const make = () =>
      new EventEmitter({ prority: 1 }).on('a', noop, { card: 1, server: 1, filter: 1, id: 1 });
    expect(await warningsOf(make)).to.eql([]);
  });
});

describe('a leak warning', () => {
  const adders = {
    subscribe: (emitter) => subscribe(emitter, 'a', noop, { signal: new AbortController().signal }),
    waitFor: (emitter) => emitter.waitFor('a'),
    'a pattern': (emitter) => ours.waitForAny(emitter, pattern('*')),
    'a tap': (emitter) => emitter.pipe((tap) => tap.pass('a')),
  };
  for (const [adder, add] of Object.entries(adders)) {
    it(`for ${adder} has the user's line in its stack`, () =>
      withPatched(Error, 'stackTraceLimit', 10, async () => {
        const emitter = new EventEmitter().setMaxListeners(1);
        const theCaller = () => [add(emitter), add(emitter)];
        const [{ stack }] = await warningsOf(() => void theCaller());
        expect([stack.includes('theCaller'), Error.stackTraceLimit]).to.eql([true, 10]);
      }));
  }
});

describe("a wait on another package's emitter", () => {
  const sources = { emitter: NodeEmitter, stream: PassThrough, target: EventTarget };
  for (const [kind, Source] of Object.entries(sources)) {
    for (const limit of [0, 1, Infinity]) {
      it(`works on a Node ${kind} with a limit of ${limit}`, async () => {
        const source = new Source();
        setMaxListeners(limit, source);
        const warnings = await warningsOf(async () => {
          const waits = ['a', 'b', 'c'].map((name) => waitFor(source, name));
          for (const name of ['a', 'b', 'c'])
            source.emit?.(name) ?? source.dispatchEvent(new Event(name));
          await Promise.all(waits);
        });
        expect([warnings, limit && getMaxListeners(source)]).to.eql([[], limit]);
      });
    }
  }
});

describe("a timeout's message", () => {
  it('shows nested args, within a bounded length', async () => {
    const emitter = new EventEmitter();
    const waiting = rejectionOf(record(emitter).next('b', { timeout: 0 }));
    emitter.emit('a', { items: [{ sku: 'tea' }] });
    emitter.emit('a', Object.fromEntries(Array.from({ length: 9999 }, (_, key) => [key, key])));
    expect((await waiting).message)
      .to.include("{ items: [ { sku: 'tea' } ] }")
      .and.to.have.length.below(1000);
  });
});
