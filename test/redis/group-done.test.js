import { expect } from 'chai';
import EventEmitter, { pattern, pipe } from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { setTimeout } from 'node:timers/promises';
import { deferred, noop, range, throwing, warningsOf } from '../support/helpers.js';
import { figureOf, unconfirmed, until, untilConfirmed, useServer } from './support.js';

describe('what a group confirms', function () {
  this.timeout(30_000);
  const { server, sender, member, controls } = useServer();

  it('is not an event that failed behind a pipe, under onError', async () => {
    const emitter = new EventEmitter({ onError: noop });
    pipe(emitter, (tap) => tap.pass('a')).on('a', throwing(new Error('no mail')));
    const { heard, tells } = await member({ claimAfter: 0, maxAttempts: 2 }, { emitter });
    await (await sender()).send(1);
    await tells('DEAD_LETTER');
    const [{ error }] = await controls().deadLetters();
    expect([heard, error.message]).to.eql([[1, 1], 'no mail']);
  });

  it('is not a backlog that comes before its listener', async () => {
    await (await member()).link.close();
    await (await sender()).send(...range(200));
    const [emitter, errors, heard] = [new EventEmitter(), [], []];
    const onError = ({ code }) => errors.push(code);
    const link = bridge(emitter, controls({ claimAfter: 1000 }), { receive: 'a', onError });
    await until(() => errors.length >= 200);
    emitter.on('a', (value) => void heard.push(value));
    await until(() => heard.length === 200);
    await link.close();
    expect(heard).to.have.members(range(200));
    expect([...new Set(errors)]).to.eql(['ERR_BRIDGE_UNHEARD']);
  });

  const closers = {
    'calls close': (link) => void link.close(),
    'awaits close': (link) => link.close(),
    'calls close and works on': (link) => {
      link.close();
      return setTimeout(50);
    },
  };
  for (const [how, close] of Object.entries(closers)) {
    for (const fails of [true, false]) {
      it(`is ${fails ? 'not ' : ''}the event of a listener that ${how}, and then ${fails ? 'throws' : 'returns'}`, async () => {
        const first = await member();
        first.emitter.on('a', async () => {
          await close(first.link);
          if (fails) throw new Error('too late');
        });
        await (await sender()).send(1);
        await until(async () => (await controls().backlog()).members === 0);
        expect([await controls().backlog(), first.errors]).to.eql([
          { waiting: 0, active: 0, delayed: fails ? 1 : 0, dead: 0, members: 0 },
          fails ? ['LISTENER'] : [],
        ]);
        // The sender's, and the one that asks.
        await until(async () => (await figureOf(server.url, 'connected_clients')) === 2);
      });
    }
  }

  it('is all else by the time that such a close resolves, and the event stays with its member', async () => {
    const [{ emitter, link }, closed, gate] = [
      await member({}, { concurrency: 3 }),
      deferred(),
      deferred(),
    ];
    emitter.on(
      'a',
      (value) =>
        value === 2 &&
        link
          .close()
          .then(closed.resolve)
          .then(() => gate.promise),
    );
    await (await sender()).send(0, 1, 2);
    await closed.promise;
    expect(await controls().backlog()).to.include({ active: 1, members: 1 });
    expect(await unconfirmed(server.url)).to.equal(1);
    gate.resolve();
    await untilConfirmed(server.url);
  });

  it('is not the event of a listener that outlasts the timeout of its own close', async () => {
    const { emitter, link, tells } = await member();
    emitter.on('a', () => link.close({ timeout: 100 }).then(() => new Promise(noop)));
    await (await sender()).send(1);
    await tells('ABANDONED');
    await until(async () => (await controls().backlog()).waiting === 1);
  });
});

describe('the warnings of a group', function () {
  this.timeout(30_000);
  const { server, sender, member, controls } = useServer();
  const codesOf = async (action) => (await warningsOf(action)).map(({ code }) => code);

  it('tell each member once that another lists other events', async () => {
    const warnings = await warningsOf(async () => {
      await member({ claimAfter: 150 });
      await member({ claimAfter: 150 }, { receive: ['a', pattern('b.*')] });
      await setTimeout(400);
    });
    expect(warnings.map(({ message }) => /this one .*\. An/.exec(message)[0])).to.eql([
      "this one 'a', pattern('b.*'), and another 'a'. An",
      "this one 'a', and another 'a', pattern('b.*'). An",
    ]);
  });

  it('tell that another member has another name', async () => {
    await member();
    expect(await codesOf(() => member({}, { name: 'mail' }))).to.eql(['EMITPIPE_MEMBERS_DIFFER']);
  });

  it('say nothing of another order, of another group, or of a member that has left', async () => {
    const codes = await codesOf(async () => {
      await (await member()).link.close();
      await member({}, { receive: ['a', 'b'] });
      await member({}, { receive: ['b', 'a'] });
      await member({ group: 'other' }, { receive: 'c' });
    });
    expect(codes).to.eql([]);
  });

  for (const [sending, receiving] of [
    [undefined, 'mail'],
    ['shop', undefined],
    ['shop', 'mail'],
  ]) {
    it(`tell once that the sender's name is ${sending} and the member's ${receiving}`, async () => {
      await member({}, { name: receiving });
      const codes = await codesOf(async () => {
        await (await sender({}, { name: sending })).send(1, 2);
        await until(async () => !(await controls().backlog()).waiting);
        await untilConfirmed(server.url);
      });
      expect(codes).to.eql(['EMITPIPE_NAMES_DIFFER']);
    });
  }

  it('say nothing of another name where its own is in use', async () => {
    const { hears } = await member({}, { name: 'mail' });
    const codes = await codesOf(async () => {
      for (const [value, name] of ['mail', 'shop', 'mail'].entries())
        await (await sender({}, { name })).send(value);
      await hears(2);
    });
    expect(codes).to.eql([]);
  });

  it('tell of a star that is no pattern', async () => {
    expect(await codesOf(() => member({}, { receive: 'order.*' }))).to.eql([
      'EMITPIPE_NOT_A_PATTERN',
    ]);
  });

  for (const [send, receive] of [
    ['a', 'a'],
    [pattern('*'), 'a'],
    [pattern('order.*'), pattern('**')],
  ]) {
    it(`tell of an emitter that sends ${send.text ?? send} and is a member for ${receive.text ?? receive}, in either order`, async () => {
      const links = [
        (emitter) => sender({}, { emitter, send }),
        (emitter) => member({}, { emitter, receive }),
      ];
      for (const [first, second] of [links, links.toReversed()]) {
        const { emitter } = await first();
        expect(await codesOf(() => second(emitter))).to.eql(['EMITPIPE_SENDER_IS_MEMBER']);
      }
    });
  }

  it('say nothing where it sends other events, to another stream, or no longer', async () => {
    const { emitter, link } = await sender();
    await link.close();
    const codes = await codesOf(async () => {
      await member({}, { emitter });
      await sender({}, { emitter, send: 'b' });
      await sender({}, { emitter, key: 'other' });
    });
    expect(codes).to.eql([]);
  });
});
