import { expect } from 'chai';
import { loadCopy } from '../support/copies.js';
import { noop, warningsOf } from '../support/helpers.js';

// A copy of its own has yet to warn of anything.
const ours = loadCopy([
  'emitpipe',
  'emitpipe/bus',
  'emitpipe/testing',
  'emitpipe/bridge',
  'emitpipe/redis',
]);
const { addressed, bridge, Bus, EventEmitter, record, redisStream, subscribe, track } = ours;

describe('the documented options', () => {
  const { signal } = new AbortController();

  it('bring no warning', async () => {
    const emitter = new EventEmitter();
    const linking = {
      events: 'a',
      send: 'b',
      receive: 'c',
      name: 'n',
      concurrency: 1,
      priority: 1,
      maxBytes: 1000,
      onError: noop,
    };
    const warnings = await warningsOf(async () => {
      await bridge(emitter, { open: noop, send: noop }, linking).close();
      subscribe(emitter, 'a', noop, { signal, context: {}, priority: 1, guard: true });
      new Bus().pipe('a', { pipeline: false, captureRejections: true, onError: noop });
      await track(emitter).settled({ signal, timeout: 1 });
      await record(emitter).none('a', { predicate: noop });
      await Promise.all([emitter.waitFor('a', { signal }), emitter.emit('a')]);
    });
    expect(warnings).to.eql([]);
  });

  it('are told from others in the name of the function that was called', async () => {
    const emitter = new EventEmitter();
    const view = addressed(emitter);
    const typo = { prority: 1 };
    const warnings = await warningsOf(() => {
      view.on('a', {}, noop, typo);
      view.once('a', {}, noop, typo);
      void view.waitFor('a', {}, typo);
      new Bus().pipe('a', typo);
      emitter.prependOnceListener('a', noop, typo);
    });
    const callers = warnings.map((warning) => /(\w+)\(\)/.exec(warning)[1]);
    expect(callers).to.eql(['on', 'once', 'waitFor', 'pipe', 'prependOnceListener']);
  });

  it("do not include send or events for a group's member", () => {
    // The link is refused before it uses the client.
    const client = { duplicate: noop, connect: noop, callBuffer: noop, options: {} };
    for (const option of ['send', 'events']) {
      const stream = redisStream(client, 'key', { group: 'g' });
      expect(() => bridge(new EventEmitter(), stream, { [option]: 'a' }))
        .to.throw(`options.${option}`)
        .and.have.property('message')
        .that.includes('List the events under receive');
    }
  });
});
