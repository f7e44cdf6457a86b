// What a link tells a group's transport of each event. The transport is the test's own.
import { expect } from 'chai';
import EventEmitter, { allowIf, intercept, pattern, pipe, subscribe } from 'emitpipe';
import { record } from 'emitpipe/testing';
import { deferred, noop, throwing, tick } from '../support/helpers.js';
import { faultsOf, loneLink, outcomeSoFar } from '../support/wire.js';

const shared = { [Symbol.for('emitpipe.transport.1')]: true, isShared: true };
const member = (emitter, options) =>
  loneLink({ transport: shared, events: undefined, receive: 'a', ...options }, emitter);
const passing = (source, name = 'a') => pipe(source, (tap) => tap.pass(name));
const failure = new Error('no mail');

describe("an event at a group's member", () => {
  const hearers = {
    'a listener': (emitter) => emitter.on('a', noop),
    'a listener whose predicate declines': (emitter) =>
      emitter.once('a', noop, { predicate: () => false }),
    'a pattern': (emitter) => subscribe(emitter, pattern('*'), noop),
    'a wait': (emitter) => emitter.waitFor('a'),
    all: (emitter) => emitter.all(noop),
    'a recorder': (emitter) => record(emitter),
    'a tap': (emitter) => pipe(emitter, (tap) => tap.on('a', noop)),
    'a check that stops it': (emitter) => allowIf(emitter, 'a', () => false),
  };
  const bystanders = {
    nobody: noop,
    'a listener of another event': (emitter) => emitter.on('b', noop),
    'a check that lets it through': (emitter) => allowIf(emitter, 'a', () => true),
    'an interceptor': (emitter) => intercept(emitter, { before: noop }),
    'a pipe with no listener': (emitter) => passing(emitter, pattern('**')),
  };
  const places = { here: (emitter) => emitter, 'two pipes on': (one) => passing(passing(one)) };

  for (const [place, find] of Object.entries(places)) {
    for (const [who, add] of Object.entries(hearers)) {
      it(`is done where there is ${who} ${place}`, async () => {
        const { emitter, arrive, errors } = member();
        add(find(emitter));
        expect([await arrive(), errors]).to.eql([[], []]);
      });
    }

    for (const [who, add] of Object.entries(bystanders)) {
      it(`has failed where there is only ${who} ${place}`, async () => {
        const { emitter, arrive, errors } = member();
        add(find(emitter));
        expect(await arrive()).to.eql(errors);
        expect(errors[0]).to.include({ code: 'ERR_BRIDGE_UNHEARD', event: 'a', id: 'far:1' });
      });
    }

    it(`has failed where onError has taken a failure ${place}, though others heard it`, async () => {
      const taken = [];
      const { emitter, arrive } = member(new EventEmitter({ onError: (one) => taken.push(one) }));
      passing(emitter).on('a', () => false);
      find(emitter).on('a', () => Promise.reject(failure));
      expect([await arrive(), taken]).to.eql([[failure], [failure]]);
    });
  }

  it('is done unheard where only a pattern lists it', async () => {
    const { arrive, errors } = member(undefined, { receive: pattern('*') });
    expect([await arrive(), errors]).to.eql([[], []]);
  });

  it('has not failed for being unheard on a link that is no member', async () => {
    const { arrive, errors } = loneLink({ concurrency: 1 });
    expect([await arrive(), errors]).to.eql([[], []]);
  });

  it('has failed where its table of errors is spoilt', async () => {
    const { emitter, end, messageOf, errors } = member();
    emitter.on('a', noop);
    expect(await end.receiver.receive({ ...messageOf([]), errors: [{}] })).to.eql(errors);
    expect(faultsOf(errors)).to.eql(['MALFORMED']);
  });
});

describe("a listener that closes its group's member", () => {
  const listeners = {
    'throws at once': (close) => {
      close();
      throw failure;
    },
    'throws later': (close) => {
      close();
      return tick().then(throwing(failure));
    },
    'awaits that and throws': (close) => close().then(throwing(failure)),
  };
  for (const [how, listen] of Object.entries(listeners)) {
    it(`has failed if it ${how}`, async () => {
      const { emitter, link, arrive } = member();
      emitter.on('a', () => listen(link.close));
      expect(await arrive()).to.eql([failure]);
    });
  }

  it('is done only once it has settled, which close does not wait for', async () => {
    const [{ emitter, link, arrive }, gate] = [member(), deferred()];
    emitter.on('a', () => link.close().then(() => gate.promise));
    const hearing = arrive();
    await link.close();
    expect(await outcomeSoFar(hearing)).to.equal('pending');
    gate.resolve();
    expect(await hearing).to.eql([]);
  });

  it('is given up at the timeout of that close', async () => {
    const { emitter, link, arrive } = member();
    emitter.on('a', () => link.close({ timeout: 10 }).then(() => new Promise(noop)));
    expect(faultsOf(await arrive())).to.eql(['ABANDONED']);
  });
});

describe('a dead letter', () => {
  for (const concurrency of [undefined, 1]) {
    it(`is heard each time, and passed on only the first (concurrency ${concurrency})`, async () => {
      const { emitter, end, messageOf } = loneLink({ concurrency });
      const [onward, heard] = [loneLink({}, emitter), []];
      emitter.on('a', (value) => void heard.push(value));
      const letter = messageOf([1]);
      await end.receiver.receiveLetter(letter);
      await end.receiver.receiveLetter(letter);
      expect([heard, onward.link.status.sent]).to.eql([[1, 1], 1]);
    });
  }
});
