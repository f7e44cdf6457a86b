import { expect } from 'chai';
import EventEmitter from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { redisStream } from 'emitpipe/redis';
import { setTimeout } from 'node:timers/promises';
import { deferred, expectCoded, noop, range, thrownBy, warningsOf } from '../support/helpers.js';
import {
  clients,
  failingWhere,
  figureOf,
  startProxy,
  until,
  untilConfirmed,
  useServer,
} from './support.js';
import { writeAsReleased } from './writer-1.1.js';

describe('a consumer group', function () {
  this.timeout(30_000);
  const { server, call, join, sender, reader, member, ready } = useServer();
  const failingOn = (bad) => failingWhere((value) => value === bad);

  it('shares a burst among its members, and leaves all of it to other groups and readers', async () => {
    const slow = () => ({
      emitter: new EventEmitter().on('a', () => setTimeout(1)),
      concurrency: 3,
    });
    const members = await Promise.all(range(3).map(() => member({}, slow())));
    const others = [await member({ group: 'other' }), await reader()];
    await (await sender()).send(...range(200));
    await until(() => members.flatMap(({ heard }) => heard).length >= 200);
    await Promise.all([untilConfirmed(server.url), ...others.map(({ hears }) => hears(199))]);
    expect(members.flatMap(({ heard }) => heard)).to.have.members(range(200));
    for (const { heard } of members) expect(heard.length).to.be.above(20);
    expect([...others.map(({ heard }) => heard), members[0].stream.position]).to.eql([
      range(200),
      range(200),
      undefined,
    ]);
  });

  it('wakes an idle member at once, and does not keep asking', async () => {
    const [{ send }, { hears }] = [await sender(), await member()];
    for (const value of range(20)) await Promise.all([send(value), hears(value)]);
    await setTimeout(200);
    // Each round, which is what a member would fall back on, has one look at the consumers.
    expect(await figureOf(server.url, 'cmdstat_xinfo\\|consumers:calls')).to.be.below(10);
    expect(await figureOf(server.url, 'cmdstat_xreadgroup:calls')).to.be.within(20, 80);
  });

  it('starts at the end, and keeps its place while no member runs, whatever after says then', async () => {
    const { send } = await sender();
    await send('before');
    const first = await member();
    await send(1);
    await first.hears(1);
    await first.link.close();
    expect([
      await call('XINFO', 'CONSUMERS', 'key', 'g'),
      await call('HKEYS', 'key:emitpipe:group:g'),
    ]).to.eql([[], []]);
    await send(2, 3);
    const second = await member({ after: '1:0-0:1:0-0:another' });
    await second.hears(3);
    expect([first.heard, second.heard, second.errors]).to.eql([[1], [2, 3], []]);
  });

  it("starts at a reader's saved position, in the middle of an entry", async () => {
    await writeAsReleased(call, [0, 1, 2]);
    const [{ heard, hears, errors }, lost] = [
      await member({ after: '1:0-0:1:0-0:released' }),
      await member({ group: 'other', after: '1:0-0:1:0-0:another' }),
    ];
    await Promise.all([hears(2), lost.hears(2)]);
    expect([heard, errors, lost.heard, lost.errors]).to.eql([[1, 2], [], [0, 1, 2], ['LOST']]);
  });

  const writers = {
    'an entry each': async (values) => (await sender()).send(...values),
    'one entry': (values) => writeAsReleased(call, values),
  };
  for (const [kind, write] of Object.entries(writers)) {
    it(`tries a failed event again, and not its neighbours, and then gives it up, with ${kind}`, async () => {
      const { heard, errors, reports, stream, tells } = await member(
        { claimAfter: 100, maxAttempts: 3 },
        { emitter: failingOn(1) },
      );
      await write([0, 1, 2]);
      await tells('DEAD_LETTER');
      await untilConfirmed(server.url);
      expect([heard, errors]).to.eql([
        [0, 1, 2, 1, 1],
        ['LISTENER', 'LISTENER', 'LISTENER', 'DEAD_LETTER'],
      ]);
      expect(reports[3]).to.include({
        event: 'a',
        cause: reports[2].cause,
        message: "An event was given up ('a'): 1 is bad. It is now in key:dead:g",
      });
      const dead = await reader({ after: '0' }, { key: stream.deadLetterKey });
      await dead.hears(1);
      expect([dead.heard, dead.errors, await call('HKEYS', 'key:emitpipe:group:g')]).to.satisfy(
        ([letters, faults, fields]) =>
          `${letters}${faults}` === '1' && !fields.some((field) => field.startsWith('done')),
      );
    });

    it(`finishes what it has started when it closes, and leaves the rest to the next, with ${kind}`, async () => {
      const [first, gate] = [await member({ maxAttempts: 1 }), deferred()];
      first.emitter.on('a', () => gate.promise);
      await write([0, 1, 2]);
      await first.hears(0);
      await Promise.all([first.link.close(), setTimeout(20).then(gate.resolve)]);
      const second = await member({ maxAttempts: 1 });
      await second.hears(2);
      expect([first.heard, second.heard, first.errors, second.errors]).to.eql([
        [0],
        [1, 2],
        [],
        [],
      ]);
    });
  }

  it('waits for claimAfter before the next attempt', async () => {
    const { heard, hears } = await member({ claimAfter: 1500 }, { emitter: failingOn(1) });
    await (await sender()).send(1, 2);
    await hears(2);
    await setTimeout(600);
    expect(heard).to.eql([1, 2]);
    await until(() => heard.length === 3);
  });

  it("counts a failure that the emitter's onError took, and no stop", async () => {
    const emitter = new EventEmitter({ onError: noop }).on('a', (value) => value.toFixed() > 0, 60);
    const { heard, errors, tells } = await member({ claimAfter: 0, maxAttempts: 2 }, { emitter });
    await (await sender()).send(0, 'bad');
    await tells('DEAD_LETTER');
    expect([heard, errors]).to.eql([[0, 'bad', 'bad'], ['DEAD_LETTER']]);
  });

  it('leaves a live member its event, however long it takes', async () => {
    const members = [await member({ claimAfter: 50 }), await member({ claimAfter: 50 })];
    for (const { emitter } of members) emitter.on('a', () => setTimeout(2500));
    await (await sender()).send(1);
    await until(() => members.some(({ heard }) => heard.length));
    await untilConfirmed(server.url);
    expect(members.flatMap(({ heard }) => heard)).to.eql([1]);
  });

  it('takes over from a consumer that has gone, and gives up what has killed too many', async () => {
    await (await member()).link.close();
    await (await sender()).send('fatal', 'innocent');
    const [[, [[id]]]] = await call('XREADGROUP', 'GROUP', 'g', 'gone', 'STREAMS', 'key', '>');
    await call('XCLAIM', 'key', 'g', 'gone', 0, id, 'RETRYCOUNT', 5);
    const { heard, reports, hears, tells } = await member({ claimAfter: 100 });
    await Promise.all([hears('innocent'), tells('DEAD_LETTER')]);
    expect([heard, reports.length, reports[0].message]).to.eql([
      ['innocent'],
      1,
      "An event was given up ('a'): no member lived to finish it. It is now in key:dead:g",
    ]);
  });

  it('gives up a malformed entry at once, and tries a newer one again', async () => {
    const { errors } = await member({ claimAfter: 0, maxAttempts: 2 });
    await call('XADD', 'key', '*', 'foreign', 'entry');
    await until(() => errors.length === 2);
    await call('XADD', 'key', '*', 'emitpipe', '2');
    await until(() => errors.length === 5);
    const letters = await call('XRANGE', 'key:dead:g', '-', '+');
    expect([errors, letters.map(([, fields]) => fields.slice(0, 3))]).to.eql([
      ['MALFORMED', 'DEAD_LETTER', 'NEWER_FORMAT', 'NEWER_FORMAT', 'DEAD_LETTER'],
      [
        ['foreign', 'entry', 'source'],
        ['emitpipe', '2', 'source'],
      ],
    ]);
  });

  it('keeps an event that the dead letters refuse, and holds up no other', async () => {
    await call('SET', 'key:dead:g', 'in the way');
    const { heard, hears, tells } = await member(
      { claimAfter: 50, maxAttempts: 1 },
      { emitter: failingOn(1) },
    );
    await (await sender()).send(1, 2);
    await Promise.all([tells('CONNECTION'), hears(2)]);
    await call('DEL', 'key:dead:g');
    await tells('DEAD_LETTER');
    expect([heard, await call('XLEN', 'key:dead:g')]).to.eql([[1, 2], 1]);
  });

  it('handles each event once, and gives one up once, when replies are lost', async () => {
    let [polls, burials] = [0, 0];
    const losesReply = (request) =>
      (request.includes('XREADGROUP') && ++polls % 3 === 0) ||
      (request.includes('KEYS[4]') && !burials++);
    const proxy = await startProxy(server.port, { losesReply });
    const { heard, errors, tells, link } = await member(
      { maxAttempts: 1 },
      { client: clients.redis(proxy.url), emitter: failingOn(7), concurrency: 3 },
    );
    await (await sender()).send(...range(60));
    await Promise.all([until(() => heard.length >= 60), tells('DEAD_LETTER')]);
    await link.close().finally(proxy.close);
    expect(heard).to.have.members(range(60));
    expect([errors, proxy.cuts > 5, await call('XLEN', 'key:dead:g')]).to.eql([
      ['LISTENER', 'DEAD_LETTER'],
      true,
      1,
    ]);
  });

  for (const kept of [0, 1]) {
    it(`reports once what was trimmed before it was read, with ${kept} kept`, async () => {
      await (await member()).link.close();
      const { send } = await sender();
      await send(0, 1, 2);
      await call('XTRIM', 'key', 'MAXLEN', kept);
      const { heard, errors, hears, tells } = await member();
      await tells('LOST');
      await send('later');
      await hears('later');
      expect([errors, heard]).to.eql([['LOST'], [...[2].slice(0, kept), 'later']]);
    });
  }

  it('reports a failed event that was trimmed before its next attempt, and not one that was done', async () => {
    const { emitter, errors, tells } = await member({ claimAfter: 100 }, { emitter: failingOn(1) });
    emitter.on('a', () => call('XTRIM', 'key', 'MAXLEN', 0).then(noop));
    const { send } = await sender();
    await send(0);
    await until(async () => !(await call('XLEN', 'key')));
    await send(1);
    await tells('LOST');
    await untilConfirmed(server.url);
    expect(errors).to.eql(['LISTENER', 'LOST']);
  });

  const forgetting = { 'the stream': ['FLUSHALL'], 'the group': ['XGROUP', 'DESTROY', 'key', 'g'] };
  for (const [what, words] of Object.entries(forgetting)) {
    it(`reports that Redis has forgotten ${what}, and goes on from where it was`, async () => {
      const [{ heard, errors, hears }, { send }] = [await member(), await sender()];
      await send(1);
      await hears(1);
      await untilConfirmed(server.url);
      await call(...words);
      await send(2);
      await hears(2);
      expect([heard, errors]).to.eql([[1, 2], ['LOST']]);
    });
  }

  it('relays nothing, and sends what a listener emits through another link', async () => {
    const emitter = new EventEmitter().on(
      'a',
      (value) => void (value === 1 && emitter.emit('a', 'reply')),
    );
    await member({}, { emitter });
    await ready({}, { emitter, key: 'other', send: 'a' });
    const { heard, hears } = await reader({}, { key: 'other' });
    await (await sender()).send(1);
    await hears('reply');
    expect(heard).to.eql(['reply']);
  });

  it('takes any text as its name, and closes before it has joined', async () => {
    const group = `']] " \\ é \n`;
    await join({ group }, { receive: 'a' }).link.close();
    const { hears } = await member(
      { group, claimAfter: Infinity, maxAttempts: Infinity },
      { concurrency: Infinity },
    );
    await Promise.all([(await sender()).send(1), hears(1)]);
    expect((await call('XINFO', 'GROUPS', 'key'))[0][1]).to.equal(group);
  });

  it('refuses to send, and bad options', async () => {
    const streamWith = (options) => redisStream(clients.redis(server.url), 'key', options);
    for (const option of ['send', 'events']) {
      const error = thrownBy(() =>
        bridge(new EventEmitter(), streamWith({ group: 'g' }), { [option]: 'a' }),
      );
      expectCoded(error, 'ERR_INVALID_ARG_VALUE', `options.${option}`);
      expect(error.message).to.include('under receive');
    }
    expectCoded(
      thrownBy(() => streamWith({ group: '' })),
      'ERR_INVALID_ARG_VALUE',
      'options.group',
    );
    for (const [option, value] of [
      ['claimAfter', -1],
      ['maxAttempts', 0],
      ['maxAttempts', 1.5],
    ])
      expectCoded(
        thrownBy(() => streamWith({ group: 'g', [option]: value })),
        'ERR_OUT_OF_RANGE',
        `options.${option}`,
      );
    expect((await warningsOf(() => streamWith({ maxAttempts: 2 })))[0].message).to.include(
      'without a group',
    );
  });

  it('reports the entries that a closing member could not confirm', async () => {
    const { emitter, link, hears, reports } = await reader({ group: 'g' });
    emitter.on('a', () => server.kill().then(() => {}));
    const { send, link: sending } = await sender();
    const sent = send(1).catch(() => {});
    await hears(1);
    await Promise.all([link.close(), sending.close(), sent]);
    expect(reports.at(-1).message).to.include('Redis was not told of 1 entries');
  });
});
