import { expect } from 'chai';
import EventEmitter, {
  allowIf,
  emitParallel,
  entries,
  intercept,
  iterate,
  pattern,
  subscribe,
  subscriptions,
} from 'emitpipe';
import { addressed, ANY, attach, onEvent } from 'emitpipe/bus';
import { record } from 'emitpipe/testing';
import OtherEmitter from 'eventemitter3';
import {
  createTrace,
  expectBadType,
  noop,
  rejectionOf,
  throwing,
  tick,
  withPatched,
} from '../support/helpers.js';
import { loneLink } from '../support/wire.js';

const failure = new Error('failed');
const refuse = () => false;
const rowsOf = (records) =>
  records.map(({ kind, events, label, priority }) => [kind, events.join(), label, priority]);

describe('subscriptions', () => {
  function crowded() {
    const emitter = new EventEmitter();

    const { link } = loneLink({ name: 'shop', events: ['a', 'b'] }, emitter);
    const derived = emitter.pipe((tap) => [tap.pass('a'), tap.all(function peek() {})]);
    const events = iterate(emitter, ['a', 'b'], { label: 'reader' });
    const recorder = record(emitter);
    const ends = [
      subscribe(emitter, ['a', 'b'], noop, { label: 'both' }),
      subscribe(emitter, [pattern('*'), 'error'], noop, 10),
      subscribe(emitter, 'a', refuse, { guard: true, priority: 20, once: true }),
      addressed(emitter).on('a b', { id: 1, app: 2 }, noop, { label: 'at' }),
      emitter.all(noop, { label: 'audit' }),
      allowIf(emitter, 'b', refuse),
      allowIf(emitter, pattern('**'), noop, { label: 'open' }),
      intercept(emitter, { after: noop }),
      ...[link.close, derived.close, events.return, recorder.stop],
    ];
    return { emitter, ends };
  }

  it('gives the steps of an emit in running order', () => {
    expect(rowsOf(subscriptions(crowded().emitter, 'a'))).to.eql([
      ['recorder', '**', '', undefined],
      ['interceptor', '**', noop.name, undefined],
      ['check', '**', 'open', undefined],
      ['tap', '**', 'peek', undefined],
      ['all', '**', 'audit', undefined],
      ['link', 'a,b', 'shop', -Infinity],
      ['listener', 'error,*', noop.name, 10],
      ['guard', 'a', 'refuse', 20],
      ['listener', 'a,b', 'both', 50],
      ['tap', 'a', '', Infinity],
      ['wait', 'a,b', 'reader', Infinity],
    ]);
  });

  it('gives each subscription once with no name, and nothing when all have ended', async () => {
    const { emitter, ends } = crowded();
    const labels = subscriptions(emitter).map(({ kind, label }) => `${kind} ${label}`.trim());
    expect(labels).to.have.members([
      'recorder',
      `interceptor ${noop.name}`,
      'check refuse',
      'check open',
      'tap peek',
      'all audit',
      `listener ${noop.name}`,
      'guard refuse',
      'listener both',
      'listener at',
      'tap',
      'wait reader',
      'link shop',
    ]);
    for (const end of ends) await end();
    expect(subscriptions(emitter)).to.eql([]);
  });

  it('shows a function as often as it was added, in fresh records', () => {
    const emitter = new EventEmitter().on('a', noop).once('a', noop);
    intercept(emitter, {});
    addressed(emitter);
    const expected = {
      kind: 'listener',
      events: ['a'],
      label: noop.name,
      priority: 50,
      proc: noop,
    };
    subscribe(emitter, 'a', noop);
    subscriptions(emitter)[2].events.push('changed');
    expect(subscriptions(emitter)).to.eql([expected, expected, expected]);
  });

  it('shows no hook for a meta event, and no function of its own', () => {
    const emitter = new EventEmitter();
    emitter.all(noop);
    emitter.waitFor('newListener', { rejectOn: [] });
    expect(subscriptions(emitter, 'newListener')).to.eql([
      { kind: 'wait', events: ['newListener'], label: '', priority: Infinity, proc: undefined },
    ]);
  });

  it("starts the steps of 'error' with its monitors", () => {
    const emitter = new EventEmitter().on('error', noop, { label: 'handler' });
    emitter.on(EventEmitter.errorMonitor, noop, { label: 'monitor' }).all(noop, { label: 'all' });
    const labels = subscriptions(emitter, 'error').map(({ label }) => label);
    expect(labels).to.eql(['monitor', 'all', 'handler']);
  });

  it('is not misled by the index that flatMap passes', () => {
    expect([new EventEmitter().on('a', noop)].flatMap(subscriptions)).to.have.length(1);
  });

  it('leaves entries as it was', () => {
    const emitter = new EventEmitter().on('a', noop, { label: 'named' });
    subscribe(emitter, pattern('*'), noop);
    expect(entries(emitter, 'a')).to.eql([{ priority: 50, proc: noop }]);
  });

  it('refuses bad input', () => {
    expectBadType(() => subscriptions(new OtherEmitter()), 'emitter');
    for (const name of [null, ['a'], pattern('*')])
      expectBadType(() => subscriptions(new EventEmitter(), name), 'eventName');
  });
});

describe('stoppedBy', () => {
  const stoppers = {
    'a plain listener': [(emitter) => emitter.on('a', refuse), 'listener', ['a'], 50],
    'a once listener': [(emitter) => emitter.once('a', refuse), 'listener', ['a'], 50],
    'a listener that is an all listener too': [
      (emitter) => emitter.on('a', refuse).all(refuse),
      ...['listener', ['a'], 50],
    ],
    'a pattern listener': [(one) => subscribe(one, pattern('*'), refuse, 1), 'listener', ['*'], 1],
    'a guard': [(emitter) => emitter.on('a', refuse, { guard: true }), 'guard', ['a'], 50],
    'a check': [(emitter) => allowIf(emitter, ['a', 'b'], refuse), 'check', ['a', 'b']],
    'an interceptor': [(emitter) => intercept(emitter, { before: refuse }), 'interceptor', ['**']],
  };
  for (const [stopper, [add, kind, events, priority]] of Object.entries(stoppers)) {
    it(`is ${stopper}, for emitResult, emitAsync and an after`, async () => {
      const results = [];
      const ways = [
        (emitter) => results.push(emitter.emitResult('a')),
        async (emitter) => results.push(await emitter.emitAsync('a')),
        (emitter) => {
          intercept(emitter, { after: (_, result) => results.push(result) });
          emitter.emit('a');
        },
      ];
      for (const emit of ways) {
        const emitter = new EventEmitter();
        add(emitter);
        await emit(emitter);
      }
      const expected = { kind, events, label: 'refuse', priority, proc: refuse };
      expect(results.map(({ stoppedBy }) => stoppedBy)).to.eql([expected, expected, expected]);
    });
  }

  it('is the guard or the check that failed', () => {
    const emitter = new EventEmitter({ onError: noop });
    emitter.on('a', throwing(failure), { guard: true, label: 'valid' });
    allowIf(emitter, 'b', throwing(failure), { label: 'admins' });
    expect(['a', 'b'].map((name) => emitter.emitResult(name).stoppedBy.label)).to.eql([
      'valid',
      'admins',
    ]);
  });

  it('is not enumerable, and is missing where nothing stopped', () => {
    const emitter = new EventEmitter().on('a', refuse);
    expect(Object.keys(emitter.emitResult('a'))).to.eql(['args', 'stopped', 'handled', 'errors']);
    expect(Object.assign(emitter.emitResult('a'), { stoppedBy: 'own' }).stoppedBy).to.equal('own');
    expect(emitter.emitResult('b')).not.to.have.property('stoppedBy');
  });
});

describe('a label', () => {
  it('is ignored unless it is a string', () => {
    const emitter = new EventEmitter();
    for (const label of [7, null, {}, '', 'own']) emitter.on('a', noop, { label });
    const labels = subscriptions(emitter).map(({ label }) => label);
    expect(labels).to.eql([noop.name, noop.name, noop.name, '', 'own']);
  });

  it('names a marked method, of one event or of all', () => {
    class Audit {
      note() {}
    }
    for (const name of [ANY, 'a']) {
      const descriptor = Object.getOwnPropertyDescriptor(Audit.prototype, 'note');
      onEvent(name, { label: 'audit' })(Audit.prototype, 'note', descriptor);
    }
    const emitter = new EventEmitter();
    attach(new Audit(), emitter);
    const labels = subscriptions(emitter, 'a').map(({ kind, label }) => `${kind} ${label}`);
    expect(labels).to.eql(['all audit', 'listener audit']);
  });

  it('names the listener in a timeout', async () => {
    const emitter = new EventEmitter().on('a', refuse, { label: 'fraud', guard: true });
    const waiting = emitter.waitFor('a', { timeout: 5 });
    emitter.emit('a');
    expect((await rejectionOf(waiting)).message).to.include('stopped by the guard fraud');
  });

  it('names what failed in the log, as text', async () => {
    const emitter = new EventEmitter({ onError: 'log' })
      .on('throws', throwing(failure), { label: '100%s' })
      .on('rejects', async function mail() {
        throw failure;
      })
      .on('rejects', noop);
    allowIf(emitter, 'checked', throwing(failure), { label: 'admins' });
    const log = createTrace();
    await withPatched(console, 'error', log.of('log'), async () => {
      for (const name of ['throws', 'checked', 'rejects']) emitter.emit(name);
      await tick();
      await emitter.emitAsync('rejects');
      await emitParallel(emitter, 'rejects');
    });
    expect(log.map((line) => line.slice(3))).to.eql([
      ['throws', '(100%s)', failure],
      ['checked', '(admins)', failure],
      ...Array(3).fill(['rejects', '(mail)', failure]),
    ]);
  });
});

describe('subscribe with details', () => {
  it('gives the event and the emitter ahead of the args, for names and patterns', () => {
    for (const emitter of [new EventEmitter(), new OtherEmitter()]) {
      const trace = createTrace();
      const options = { details: true, predicate: (value) => value > 0 };
      subscribe(emitter, ['a', 'b'], trace.of('names'), options);
      subscribe(emitter, pattern('c.*'), trace.of('pattern'), { ...options, once: true });
      subscribe(emitter, 'd', trace.of('plain'), { details: false });
      for (const name of ['b', 'c.1', 'c.2', 'd']) emitter.emit(name, 1);
      emitter.emit('a', 0);
      expect(trace).to.eql([
        ['names', { event: 'b', emitter }, 1],
        ['pattern', { event: 'c.1', emitter }, 1],
        ['plain', 1],
      ]);
    }
  });

  it('replaces the args alone', () => {
    const emitter = new EventEmitter();
    subscribe(emitter, 'a', ({ event }, value) => [event + value], { details: true });
    expect(emitter.emitResult('a', 1).args).to.eql(['a1']);
  });
});
