import { expect } from 'chai';
import { redisStream } from 'emitpipe/redis';
import {
  expectCoded,
  rejectionOf,
  seeded,
  range,
  thrownBy,
  warningsOf,
} from '../support/helpers.js';
import { packages } from './packages.js';
import { denialsOn, figureOf, until, urlOfUser, useServer } from './support.js';
import { writeAsReleased } from './writer-1.1.js';

describe('a stream through each client', function () {
  this.timeout(30_000);
  const { server, call, join, sender, reader } = useServer();

  for (const [name, { single }] of Object.entries(packages)) {
    it(`carries bytes to a reader and a member with ${name}, and leaves no connection`, async () => {
      const client = single(server.url);
      const ends = [
        await reader({}, { client }),
        await reader({ group: 'g' }, { client }),
        await sender({}, { client }),
      ];
      await ends[2].send(Buffer.of(0xff, 0), 'last');
      await Promise.all(ends.map(({ hears }) => hears('last')));
      await Promise.all(ends.map(({ link }) => link.close()));
      await join({}, { client, events: 'a' }).link.close();
      for (const { heard, errors } of ends)
        expect([heard, errors]).to.eql([[Buffer.of(0xff, 0), 'last'], []]);
      await until(async () => (await figureOf(server.url, 'connected_clients')) === 1);
    }).timeout(10_000);
  }

  for (const name of ['ioredis 6', 'ioredis 5', 'iovalkey', 'redis 6']) {
    const prefixed = (keyPrefix) => ({ client: packages[name].single(server.url, { keyPrefix }) });

    it(`keeps prefixes apart with ${name}, and from a new stream with none`, async () => {
      const bare = await reader();
      const [live, staging] = [
        await reader({}, prefixed('live:')),
        await reader({}, prefixed('staging:')),
      ];
      for (const prefix of ['live:', 'staging:', ''])
        await (await sender({}, prefixed(prefix))).send(prefix);
      await Promise.all([live.hears('live:'), staging.hears('staging:'), bare.hears('')]);
      expect([live.heard, staging.heard, bare.heard, await call('XLEN', 'live:key')]).to.eql([
        ['live:'],
        ['staging:'],
        [''],
        1,
      ]);
    });

    if (name === 'ioredis 6') {
      it(`leaves alone a bare stream of 1.1 with ${name}, which always had its prefix`, async () => {
        await writeAsReleased(call, ['bare']);
        await (await sender({}, prefixed('live:'))).send(1);
        expect([await call('XLEN', 'key'), await call('XLEN', 'live:key')]).to.eql([1, 1]);
      });
      continue;
    }

    it(`goes on with a bare stream of 1.1 with ${name}, until it is moved as the warning says`, async () => {
      await writeAsReleased(call, ['old', 'unread']);
      let after = '1:0-0:1:0-0:released';
      async function restart(value) {
        const { link, stream, heard, errors, hears } = join(
          { after },
          { ...prefixed('live:'), receive: 'a' },
        );
        const writing = await sender({}, prefixed('live:'));
        await writing.send(value);
        await hears(value);
        await Promise.all([link.close(), writing.link.close()]);
        after = stream.position;
        return [heard, errors];
      }
      const [warning] = await warningsOf(async () =>
        expect(await restart(1)).to.eql([['unread', 1], []]),
      );
      expect(warning.code).to.equal('EMITPIPE_UNPREFIXED_STREAM');
      for (const [, from, to] of warning.message.matchAll(/RENAME "(.*?)" "(.*?)"/g))
        await call('RENAME', from, to);
      expect(await warningsOf(async () => expect(await restart(2)).to.eql([[2], []]))).to.eql([]);
      expect(await call('XLEN', 'live:key')).to.equal(3);
    });
  }

  it('refuses a key whose neighbours could not share its slot', () => {
    const cluster = packages['ioredis 6'].cluster(server);
    expectCoded(
      thrownBy(() => redisStream(cluster, 'a{}b')),
      'ERR_INVALID_ARG_VALUE',
      'key',
    );
  });

  it('says that a Sentinel client of redis 5 has to be connected', async () => {
    const { tells, reports } = join(
      {},
      { client: packages['redis 5'].sentinel(server), send: 'a' },
    );
    await tells('CONNECTION');
    expect(reports[0].message).to.include('has to be connected');
  });

  it('goes by the database in the settings, and not by a later select', async () => {
    const client = packages['ioredis 6'].single(server.url);
    await client.select(2);
    await (await sender({}, { client })).send(1);
    client.disconnect();
    expect(await call('XLEN', 'key')).to.equal(1);
  });
});

describe("a stream under the docs' ACL lines", function () {
  this.timeout(30_000);
  const { server, call, join, sender, reader } = useServer();
  async function userOf(role, { name = 'ioredis 6', more = [], options } = {}) {
    const client = packages[name].single(await urlOfUser(server, role, ...more), options);
    return { client, key: 'shop:events' };
  }

  for (const name of Object.keys(packages)) {
    it(`works with ${name}, down to the dead letters`, async () => {
      const reading = await reader({}, await userOf('reader', { name }));
      const member = await reader(
        { group: 'mail', claimAfter: 0, maxAttempts: 2 },
        await userOf('member', { name }),
      );
      member.emitter.on('a', (value) => value.toFixed());
      const writing = await sender({}, await userOf('sender', { name }));
      await writing.send(1, 'poison');
      await Promise.all([reading.hears('poison'), member.tells('DEAD_LETTER')]);
      await Promise.all([reading, member, writing].map(({ link }) => link.close()));
      expect([reading.errors, writing.errors, member.errors]).to.eql([
        [],
        [],
        ['LISTENER', 'LISTENER', 'DEAD_LETTER'],
      ]);
      expect(await denialsOn(server)).to.eql([]);
    });
  }

  it('works with a prefix where the bare key is forbidden', async () => {
    const more = ['resetkeys', '~live:*'];
    await (
      await sender(
        {},
        await userOf('sender', { name: 'redis 6', more, options: { keyPrefix: 'live:' } }),
      )
    ).send(1);
    expect(await call('XLEN', 'live:shop:events')).to.equal(1);
  });

  for (const command of ['eval', 'get', 'hmget', 'hset', 'set', 'xadd']) {
    it(`stores an event once when ${command} is denied for a while`, async () => {
      const { send, tells, errors } = await sender({}, await userOf('sender'));
      await call('ACL', 'SETUSER', 'sender', `-${command}`);
      const flushing = send(1);
      await tells('CONNECTION');
      await until(async () => (await figureOf(server.url, 'total_connections_received')) > 12);
      await call('ACL', 'SETUSER', 'sender', `+${command}`);
      await flushing;
      expect([await call('XLEN', 'shop:events'), errors.includes('LOST')]).to.eql([1, false]);
    });
  }

  it('rejects the ready of a member that may not join', async () => {
    const { link } = join({ group: 'mail' }, { ...(await userOf('reader')), receive: 'a' });
    expect((await rejectionOf(link.ready)).code).to.equal('ERR_BRIDGE_CONNECTION');
  });
});

describe('spoilt entries and positions', function () {
  this.timeout(30_000);
  const { server, call, sender, reader } = useServer();
  const { below, pick } = seeded(1);

  it('stop neither a reader nor a member, and each is heard or reported', async () => {
    await writeAsReleased(call, [{ list: [1, 'two', new Map([[3, 4]])] }]);
    const client = packages['ioredis 6'].single(server.url);
    const [[, fields]] = await client.xrangeBuffer('key', '-', '+');
    const ends = [await reader(), await reader({ group: 'g', maxAttempts: 1 })];
    for (const round of range(400)) {
      const spoilt = [0, 1, 4, 5].map((index) => Buffer.from(fields[index]));
      spoilt[3].write(`${round}`.padStart(8), spoilt[3].indexOf('released'));
      const field = pick([...spoilt, spoilt[3], spoilt[3], spoilt[3]]);
      field[below(field.length)] = below(256);
      await client.xadd(
        'key',
        '*',
        ...spoilt.slice(0, 3),
        spoilt[3].subarray(0, below(5) ? undefined : below(60)),
      );
    }
    client.disconnect();
    await (await sender()).send('last');
    for (const { hears, heard, errors } of ends) {
      await hears('last');
      const reported = errors.filter((code) => code !== 'DEAD_LETTER');
      expect(['MALFORMED', 'NEWER_FORMAT']).to.include.members(reported);
      // A few come out as events of another name, or for a link of another.
      expect(heard.length - 1 + reported.length).to.be.within(390, 400);
    }
  });

  it('are refused at the call, or else Redis takes them', async () => {
    const parts = [
      '',
      '1',
      '0-0',
      '5-1',
      ':',
      '-',
      '9'.repeat(19),
      '9'.repeat(20),
      '9'.repeat(400),
      'x',
      '\n',
      '$',
    ];
    const made = () => (below(2) ? `${pick(parts)}-${pick(parts)}` : pick(parts));
    const links = [];
    for (let round = 0; round < 600; round++) {
      const after = below(2) ? made() : ['1', made(), pick(parts), made(), pick(parts)].join(':');
      try {
        redisStream(packages['redis 6'].single(server.url), 'key', { after });
      } catch (error) {
        expectCoded(error, 'ERR_INVALID_ARG_VALUE', 'options.after');
        continue;
      }
      links.push(await reader({ after }));
    }
    await (await sender()).send(1);
    expect([
      links.length > 20,
      links.flatMap(({ errors }) => errors).filter((code) => code !== 'LOST'),
    ]).to.eql([true, []]);
  });
});
