import { expect } from 'chai';
import EventEmitter, { pattern, subscribe, waitFor, waitForAny } from 'emitpipe';
import { EventEmitter as NodeEmitter, getMaxListeners, setMaxListeners } from 'node:events';
import { PassThrough } from 'node:stream';
import { noop, warningsOf, withPatched } from '../support/helpers.js';

describe('a leak warning', () => {
  const adders = {
    on: (emitter) => emitter.on('a', noop),
    subscribe: (emitter) => subscribe(emitter, 'a', noop, { signal: new AbortController().signal }),
    waitFor: (emitter) => emitter.waitFor('a'),
    'a pattern': (emitter) => waitForAny(emitter, pattern('*')),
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

    it(`for ${adder} arrives as Node's does`, async () => {
      const [ours, nodes] = [new EventEmitter(), new NodeEmitter()];
      const [warning, expected] = await warningsOf(() => {
        for (let count = 0; count < 11; count++) add(ours);
        for (let count = 0; count < 11; count++) nodes.on('a', noop);
      });
      const type = adder === 'a pattern' ? '*' : 'a';
      expect(Object.getPrototypeOf(warning)).to.equal(Object.getPrototypeOf(expected));
      expect({ ...warning }).to.eql({ ...expected, emitter: ours, type });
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
      const source = new Source();
      const limit = getMaxListeners(source);
      const warnings = await warningsOf(() => {
        for (let count = 0; count < 20; count++) waitFor(source, `name${count}`);
      });
      expect([warnings, getMaxListeners(source)]).to.eql([[], limit]);
    });
  }

  it("leave the user's own listeners their full limit", async () => {
    const emitter = new EventEmitter();
    const warnings = await warningsOf(() => {
      for (let count = 0; count < 20; count++) emitter.waitFor(`name${count}`);
      for (let count = 0; count < 12; count++) emitter.on('error', noop);
    });
    expect(warnings.map(({ count }) => count)).to.eql([11]);
  });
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
