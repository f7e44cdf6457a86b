// The released versions, loaded beside the build.
import { expect } from 'chai';
import * as main from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { addressed, attach, onEvent } from 'emitpipe/bus';
import { record } from 'emitpipe/testing';
import { createTrace, expectCoded, noop, throwing, thrownBy, tick } from '../support/helpers.js';
import { loadRelease } from '../support/releases.js';
import { loneLink, outcomeOf, wire } from '../support/wire.js';

const current = { ...main, addressed, attach, bridge, onEvent, record };
// Its short names must be none that another copy reads.
const onWeb = await Promise.all(
  ['index', 'bridge', 'bus', 'testing'].map((entry) => import(`../../dist/web/${entry}.js`)),
);
const copies = {
  'the build': current,
  'the browser build': Object.assign({}, ...onWeb),
  '1.2.0': loadRelease('1.2.0'),
  '1.1.0': loadRelease('1.1.0'),
};
const { '1.2.0': previous, '1.1.0': oldest } = copies;
const { allowIf, subscriptions } = current;
const failure = new Error('failed');
const expectRefusal = (action) => expectCoded(thrownBy(action), 'ERR_INVALID_ARG_VALUE', 'emitter');

let trace;

for (const [maker, user] of [
  ['1.2.0', 'the build'],
  ['the build', '1.2.0'],
  ['1.2.0', 'the browser build'],
  ['the browser build', '1.2.0'],
]) {
  describe(`an emitter of ${maker}, with the functions of ${user}`, () => {
    const [own, other] = [copies[maker], copies[user]];
    beforeEach(() => (trace = createTrace()));

    it('is subscribed to, intercepted and recorded, however busy', () => {
      const emitter = new own.EventEmitter().on('a', trace.of('plain'));
      const seen = other.record(emitter);
      other.subscribe(emitter, 'a', (value) => [value * 2], 1);
      other.intercept(emitter, { before: (_, value) => [value + 1] });
      for (let count = 0; count < 2000; count++) emitter.emit('a', 1);
      other.intercept(emitter, { after: (...args) => trace.push(args) });
      emitter.emit('a', 1);
      const result = { args: [4], stopped: false, handled: true, errors: [] };
      expect(trace).to.eql([...Array(2001).fill(['plain', 4]), ['a', result]]);
      expect(seen.events).to.have.length(2001);
    });

    it('heeds a guard, in every way to emit', async () => {
      const emitter = new own.EventEmitter({ onError: noop }).on('a', trace.of('heard'));
      other.subscribe(emitter, 'a', throwing(failure), { guard: true, priority: 1 });
      emitter.emit('a');
      expect((await emitter.emitAsync('a')).errors).to.eql([failure]);
      expect([await other.emitParallel(emitter, 'a'), trace]).to.eql([[], []]);
    });

    it('shares patterns and addresses', () => {
      const emitter = new own.EventEmitter();
      own.subscribe(emitter, other.pattern('a.*'), trace.of('own'));
      other.subscribe(emitter, own.pattern('*.b'), trace.of('other'), 1);
      own.addressed(emitter).on('c', {}, trace.of('own'));
      other.addressed(emitter).on('c', { id: 1 }, trace.of('other'));
      emitter.emit('a.b');
      other.addressed(emitter).emit('c', { id: 1 });
      expect(trace.join(' ')).to.equal('other,a.b own,a.b own,c other,c');
    });

    it("takes the marked methods of its own copy's decorator", () => {
      const shop = { bill: trace.of('bill'), ship: trace.of('ship') };
      for (const key of Object.keys(shop))
        own.onEvent('order')(shop, key, Object.getOwnPropertyDescriptor(shop, key));
      const emitter = new own.EventEmitter();
      other.attach(Object.create(shop), emitter);
      emitter.emit('order');
      expect(trace).to.eql(['bill', 'ship']);
    });

    it('has its waits take events in the order emitted, and tell of a stop', async () => {
      const emitter = new own.EventEmitter().on('result', () => void emitter.emit('close'));
      const first = other.waitForAny(emitter, ['result', 'close']);
      const never = other.waitFor(
        emitter.on('a', () => false, { label: 'x' }),
        'a',
        { timeout: 1 },
      );
      emitter.emit('result');
      emitter.emit('a');
      expect((await first).event).to.equal('result');
      expect(await never.catch(String)).to.include('stopped by the listener');
    });

    it('has its pipes awaited, and its listeners tracked', async () => {
      const emitter = new own.EventEmitter();
      const work = other.track(emitter);
      const derived = other.pipe(emitter, (tap) => tap.pass('a'));
      derived.on('a', () => tick().then(trace.of('late')));
      emitter.emitAsync('a');
      await work.settled();
      expect(trace).to.have.length(1);
    });

    it("throws a forwarded 'error' only if nobody hears it", () => {
      const emitter = new own.EventEmitter();
      const derived = other.pipe(emitter, (tap) => tap.pass('error'));
      expect(thrownBy(() => emitter.emit('error', failure))).to.equal(failure);
      derived.on('error', trace.of('heard'));
      emitter.emit('error', failure);
      expect(trace).to.eql([['heard', failure]]);
    });

    it('hands a failure in a pipe to onError once, even if that throws', () => {
      const onError = (error) => throwing(error)(trace.push(error));
      const emitter = new own.EventEmitter({ onError });
      other.pipe(emitter, (tap) => tap.pass('a')).on('a', throwing(failure));
      expect([thrownBy(() => emitter.emit('a')), trace]).to.eql([failure, [failure]]);
    });

    it("still hands over another listener's failure, under emitParallel", async () => {
      const later = new Error('later');
      const onError = (error) => trace.push(error) && error === failure && throwing(error)();
      const emitter = new own.EventEmitter({ onError }).on('a', () => tick().then(throwing(later)));
      other.pipe(emitter, (tap) => tap.pass('a')).on('a', throwing(failure));
      const { errors } = await own.emitParallel(emitter, 'a').catch((error) => error);
      expect([errors.length, trace]).to.eql([1, [failure, later]]);
    });

    it('sends nothing back that a link has received through an override of emit', () => {
      class Logged extends own.EventEmitter {
        emit(...args) {
          return super.emit(...args);
        }
      }
      const [emitter, [end]] = [new Logged().on('a', trace.of('heard')), wire({ manual: true })];
      other.bridge(emitter, end, { events: 'a' });
      end.receiver.receive({ emitpipe: 1, from: 'far', seq: 1, event: 'a', args: [1] });
      emitter.emit('a', 2);
      expect([trace.length, end.queue.map(({ args }) => args)]).to.eql([2, [[2]]]);
    });

    for (const options of [{}, { concurrency: 1 }]) {
      it(`takes links of both on one channel, with the options ${JSON.stringify(options)}`, async () => {
        const emitter = new own.EventEmitter().on('a', trace.of('heard'));
        const ends = wire({ manual: true });
        own.bridge(emitter, ends[0], { events: 'a', ...options });
        other.bridge(emitter, ends[1], { events: 'a', ...options });
        emitter.emit('a', 1);
        ends[1].receiver.receive({ emitpipe: 1, from: 'far', seq: 1, event: 'a', args: [2] });
        for (let round = 0; round < 3; round++) {
          await tick();
          for (const end of ends) end.deliver();
        }
        expect([trace.join(' '), ends.flatMap(({ queue }) => queue)]).to.eql([
          'heard,1 heard,2',
          [],
        ]);
      });
    }
  });
}

for (const version of ['1.2.0', '1.1.0']) {
  describe(`a link whose other end is of ${version}`, () => {
    const other = copies[version];
    for (const name of version === '1.2.0' ? [undefined, 'jobs'] : [undefined]) {
      it(`publishes to it and hears it, with errors among the args (name ${name})`, async () => {
        const { port1, port2 } = new MessageChannel();
        const [near, far, errors] = [new current.EventEmitter(), new other.EventEmitter(), []];
        const options = { ...(name && { name }), onError: (error) => errors.push(error) };
        const link = bridge(near, port1, { send: 'ask', receive: 'answer', ...options });
        const farLink = other.bridge(far, port2, { send: 'answer', receive: 'ask', ...options });
        far.on('ask', (error) => void far.emit('answer', error));
        const answer = near.waitFor('answer');
        await link.publish('ask', new RangeError('outer', { cause: new Error('inner') }));
        const [{ name: kind, cause }] = await answer;
        await Promise.all([link.close(), farLink.close()]).finally(() => port1.close());
        expect([kind, cause.message, errors]).to.eql(['RangeError', 'inner', []]);
      });
    }
  });

  it(`a link on an emitter of ${version} publishes, and gives a delivery`, async () => {
    const { emitter, link, arrive } = loneLink(
      { concurrency: 1 },
      new copies[version].EventEmitter(),
    );
    const ids = [];
    current.subscribe(emitter, 'a', ({ delivery }) => void ids.push(delivery?.id), {
      details: true,
    });
    await arrive();
    const outcomes = [await outcomeOf(link.publish('a')), await outcomeOf(link.publish('a', noop))];
    expect([ids[0], outcomes]).to.eql(['far:1', ['resolved', 'UNCOPYABLE']]);
  });
}

describe('a check beside older copies', () => {
  const checks = {
    true: [() => true, true, true],
    undefined: [noop, false, false],
    'a string': [() => 'yes', false, false],
    'a throw': [throwing(failure), false, false],
    'a promise of true': [async () => true, false, true],
    'a promise of nothing': [async () => {}, false, false],
    'a rejection': [() => Promise.reject(failure), false, false],
  };
  for (const maker of ['the build', '1.2.0']) {
    for (const [verdict, [check, atOnce, awaited]] of Object.entries(checks)) {
      it(`decides by ${verdict} on an emitter of ${maker}, whichever copy emits`, async () => {
        let heard = 0;
        const hear = () => void heard++;
        const emitter = new copies[maker].EventEmitter({ onError: noop })
          .on('a', hear)
          .on('b', hear);
        addressed(emitter).on('a', {}, hear);
        allowIf(emitter, 'a', check);
        async function expectHeard(emit, expected) {
          heard = 0;
          await emit();
          expect(heard, String(emit)).to.equal(Number(expected));
        }
        await expectHeard(() => emitter.emit('a'), atOnce);
        await expectHeard(() => emitter.emitAsync('a'), awaited);
        for (const copy of Object.values(copies)) {
          await expectHeard(() => copy.emitParallel(emitter, 'a'), awaited);
          await expectHeard(() => copy.emitParallel(emitter, 'b'), true);
          await expectHeard(() => copy.addressed(emitter).emit('a', {}), atOnce);
        }
      });
    }
  }

  it('stays behind an interceptor that an older copy adds later', () => {
    const emitter = new previous.EventEmitter();
    allowIf(emitter, 'a', (role) => role === 'admin');
    previous.intercept(emitter, { before: () => ['guest'] });
    expect(emitter.emitResult('a', 'admin').stopped).to.equal(true);
    const kindsFor = (name) => subscriptions(emitter, name).map(({ kind }) => kind);
    expect(['a', 'b'].map(kindsFor)).to.eql([['interceptor', 'check'], ['interceptor']]);
  });
});

describe('subscriptions beside 1.2.0', () => {
  it('shows its listeners, guards and waits', () => {
    const emitter = new previous.EventEmitter().on('a', noop, { guard: true });
    emitter.waitFor('a');
    const rows = subscriptions(emitter).map(({ kind, events }) => `${kind} ${events}`);
    expect(rows).to.eql(['guard a', 'wait a']);
  });

  it('does not pass over the patterns that it keeps', () => {
    const emitter = new current.EventEmitter();
    previous.subscribe(emitter, previous.pattern('*'), noop);
    expect(subscriptions(emitter, 'a')).to.have.length(1);
    expectRefusal(() => subscriptions(emitter));
  });
});

describe('what 1.1.0 cannot honour', () => {
  const linkBy = (copy, emitter, options = { events: 'a' }) =>
    copy.bridge(emitter, wire()[0], options);

  it('is refused on its emitters, which still take the rest', () => {
    const emitter = new oldest.EventEmitter();
    expectRefusal(() => current.subscribe(emitter, 'a', noop, { guard: true }));
    expectRefusal(() => allowIf(emitter, 'a', noop));
    expectRefusal(() => current.track(emitter));
    expect(subscriptions(emitter)).to.eql([]);
    current.subscribe(emitter, 'a', () => false, 1);
    expect(emitter.emitResult('a').stopped).to.equal(true);
  });

  for (const [first, second] of [
    ['1.1.0', 'the build'],
    ['the build', '1.1.0'],
  ]) {
    it(`is a link of ${second} for as long as one of ${first} is open`, async () => {
      const emitter = new current.EventEmitter();
      for (const link of [1, 2].map(() => linkBy(copies[first], emitter))) {
        expectRefusal(() => linkBy(copies[second], emitter));
        await link.close();
      }
      expect(emitter.emit('a')).to.equal(false);
      await linkBy(copies[second], emitter).close();
    });
  }

  it('is a link that would send back what comes through an override of emit', () => {
    class Logged extends oldest.EventEmitter {
      emit(...args) {
        return super.emit(...args);
      }
    }
    const any = current.pattern('*');
    for (const options of [{ events: 'a' }, { send: any, receive: 'a' }, { events: any }])
      expectRefusal(() => linkBy(current, new Logged(), options));
    expect(linkBy(current, new Logged(), { send: 'a', receive: 'b' }).status.sent).to.equal(0);
  });
});

describe("a record's result", () => {
  it('is there on an emitter of 1.2.0, and missing on one of 1.1.0', () => {
    const results = [previous, oldest].map(({ EventEmitter }) => {
      const emitter = new EventEmitter().on('a', () => [2]);
      const seen = record(emitter);
      emitter.emit('a', 1);
      return seen.events[0].result;
    });
    expect(results).to.eql([{ args: [2], stopped: false, handled: true, errors: [] }, undefined]);
  });
});
