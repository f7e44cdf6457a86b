import { expect } from 'chai';
import sinon from 'sinon';
import { loadCopy } from '../support/copies.js';
import { noop, throwing, warningsOf } from '../support/helpers.js';

// A copy of its own has yet to warn of anything.
const ours = loadCopy([
  'emitpipe',
  'emitpipe/bus',
  'emitpipe/testing',
  'emitpipe/bridge',
  'emitpipe/redis',
]);
const {
  addressed,
  bridge,
  Bus,
  EventEmitter,
  pattern,
  record,
  redisStream,
  subscribe,
  track,
  waitFor,
} = ours;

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
    [
      'allowIf',
      'lable',
      '"label"?',
      (emitter, options) => ours.allowIf(emitter, 'a', noop, options),
    ],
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
    ...[
      ['timout', '"timeout"?'],
      ['signal', 'timeout'],
    ].map(([key, hint]) => [
      'close',
      key,
      hint,
      (emitter, options) => ours.bridge(emitter, transport(), { send: 'a' }).close(options),
    ]),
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

  it('of a wait points to matching, as does a value in the place of its options', async () => {
    const emitter = new EventEmitter();
    const seen = record(emitter);
    emitter.emit('paid', { sum: 1 });
    const warnings = await warningsOf(async () => {
      await seen.none('other', { sum: 99 });
      await seen.none('other', /99/);
      await seen.none('other', /once for each kind of value/);
      expect(await seen.next('paid', { sum: 99 })).to.eql([{ sum: 1 }]);
    });
    expect(warnings).to.have.length(3);
    for (const { message } of warnings) expect(message).to.include('such as matching({ id: 7 })');
    expect(warnings[1].message).to.include('none() ignores the RegExp');
  });

  it('is what a matcher is to a listener, and a context is not', async () => {
    const others = [
      new Proxy({}, { has: () => expect.fail(), getPrototypeOf: () => Map.prototype }),
      new (class {
        and() {}
      })(),
      new Map(),
    ];
    const emitter = new EventEmitter();
    const warnings = await warningsOf(() => {
      for (const context of others) emitter.on('a', noop, context);
      emitter.once('a', noop, sinon.match({ id: 99 }));
    });
    expect(warnings.map(({ message }) => message)).to.eql([
      'once() ignores a matcher. Give matching(matcher), from emitpipe/testing.',
    ]);
  });

  it('gives none in the constructor', async () => {
    expect(await warningsOf(() => new EventEmitter({ prority: 1 }))).to.eql([]);
  });
});

describe('a plain object as the third argument of on', () => {
  /** Each warning's key and hint, in a copy of the package that has yet to give one. */
  async function complaintsAbout(object) {
    const { EventEmitter: Fresh } = loadCopy(['emitpipe/core']);
    const warnings = await warningsOf(() => new Fresh().on('a', noop, object));
    return warnings.map(({ message }) => /option "(\w+)"\. (.*?[?,.])/.exec(message).slice(1));
  }
  const titleOf = (object) => `{ ${Object.keys(object).join(', ')} }`;
  const { signal } = new AbortController();

  for (const context of [
    { content: 'text' },
    { content: {}, title: 'text', priority: 2 },
    { contact: {} },
    { connect: noop },
    { observer: {} },
    { signals: [], guards: [] },
    { final: 3, signed: true },
    { _context: {}, items: [] },
    { filter: noop, items: [] },
    { stage: 3, score: 10 },
    { card: 1, server: 1, filter: 1, id: 1 },
    { name: 'panel' },
    { details: {} },
    { details: true, items: [], page: 1 },
    { label: 'Save', filter: noop, items: [] },
    { labels: [], babel: {} },
    { name: 'db', stage: 'prod' },
    Object.defineProperty({ items: [] }, 'prioirt', { enumerable: true, get: throwing('read') }),
  ]) {
    it(`brings no warning if it is ${titleOf(context)}`, async () => {
      expect(await complaintsAbout(context)).to.eql([]);
    });
  }

  for (const [options, key, hint] of [
    [{ before: 'Logger' }, 'before', 'Did you mean "priority"?'],
    [{ name: 'Plugin', stage: -10 }, 'stage', 'Did you mean "priority"?'],
    [{ filter: noop, count: 2 }, 'filter', 'Did you mean "predicate"?'],
    [{ concurrency: 2 }, 'concurrency', 'The nearest is "context",'],
    [{ once: true, id: 1 }, 'once', 'Call once() for that.'],
    [{ details: true }, 'details', 'It is a boolean of subscribe() and @onEvent.'],
    [{ pipeline: false, id: 1 }, 'pipeline', 'Did you mean "observe"?'],
    [{ after: 'Logger', id: 1, signal }, 'after', 'Did you mean "priority"?'],
    [{ prioirty: '1', id: 2 }, 'prioirty', 'Did you mean "priority"?'],
    [{ contxt: {} }, 'contxt', 'Did you mean "context"?'],
    [{ priority: 1, content: {} }, 'content', 'Did you mean "context"?'],
    [{ observer: true }, 'observer', 'Did you mean "observe"?'],
    [{ prioirt: 1 }, 'prioirt', 'Did you mean "priority"?'],
    [{ gaurd: true, id: 1, owner: 'auth' }, 'gaurd', 'Did you mean "guard"?'],
    [{ signals: signal, id: 1 }, 'signals', 'Did you mean "signal"?'],
  ]) {
    it(`brings a warning if it is ${titleOf(options)}`, async () => {
      expect(await complaintsAbout(options)).to.eql([[key, hint]]);
    });
  }
});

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
    const typo = { priorty: 1 };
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

describe('a key of an interceptor', () => {
  async function complaintsAbout(interceptor) {
    const fresh = loadCopy(['emitpipe']);
    const warnings = await warningsOf(() => fresh.intercept(new EventEmitter(), interceptor));
    return warnings.map(({ message }) => /option "(\w+)"/.exec(message)[1]);
  }

  it('gets a warning if its functions do not use it', async () => {
    const given = {
      before: noop,
      label: 'own',
      guard: true,
      priority: 0,
      events: ['a'],
      around: noop,
    };
    expect(await complaintsAbout(given)).to.eql(['guard', 'priority', 'events', 'around']);
  });

  it('gets none if it may be their state', async () => {
    const reads = {
      seen: [],
      get last() {
        return this.seen.at(-1);
      },
      before() {
        return this.last;
      },
    };
    const handsOn = {
      seen: [],
      before() {
        noop(this);
      },
    };
    expect([await complaintsAbout(reads), await complaintsAbout(handsOn)]).to.eql([[], []]);
  });

  it('gets one in a class that has neither function', async () => {
    class Misspelt {
      befor() {}
    }
    class Sound extends Misspelt {
      seen = [];
      after() {}
      helper() {}
    }
    expect(await complaintsAbout(new Misspelt())).to.eql(['befor']);
    expect(await complaintsAbout(new Sound())).to.eql([]);
  });
});

describe('a details that is no boolean', () => {
  it('is ignored by subscribe, with a warning', async () => {
    const [fresh, emitter, heard] = [loadCopy(['emitpipe']), new EventEmitter(), []];
    const add = () => fresh.subscribe(emitter, 'a', (first) => heard.push(first), { details: {} });
    expect(await warningsOf(add)).to.have.length(1);
    emitter.emit('a', 1);
    expect(heard).to.eql([1]);
  });
});
