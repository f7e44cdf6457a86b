import { expect } from 'chai';
import { redisStream } from 'emitpipe/redis';
import { readFileSync } from 'node:fs';
import { createClientPool } from 'redis';
import { describeChannel } from '../support/channel-suite.js';
import {
  expectBadType,
  expectCoded,
  noop,
  range,
  rejectionOf,
  thrownBy,
} from '../support/helpers.js';
import { startPeer } from '../support/peer.js';
import { clients, command, until, useServer } from './support.js';

for (const [name, clientOf] of Object.entries(clients)) {
  describe(`a Redis stream with ${name}`, function () {
    this.timeout(60_000);
    const { server, call, join: member, ready } = useServer(clientOf);

    describeChannel('Redis', async () => {
      const peer = startPeer(redisStream(clientOf(server.url), 'key'));
      await peer.ready;
      return { channel: redisStream(clientOf(server.url), 'key'), stop: peer.close };
    });

    it('stores one entry for a tick, before flush resolves, and reads from when the link was made', async () => {
      const sender = await ready();
      await sender.send('old', 'older');
      expect(await call('XLEN', 'key')).to.equal(1);
      const reader = await ready();
      await sender.send(...range(2500));
      await reader.hears(2499);
      expect([await call('XLEN', 'key'), reader.heard]).to.eql([4, range(2500)]);
    });

    it("neither holds up nor closes the user's client, and leaves no connection and no key of its own", async () => {
      const client = clientOf(server.url);
      await client.connect();
      const { link, send } = await ready({}, { client, events: 'a' });
      await until(async () => (await client.info('clients')).includes('blocked_clients:1'));
      await send(1);
      await link.close();
      await until(async () => (await client.info('clients')).includes('connected_clients:1\r'));
      expect(await client.keys('*')).to.have.members(['key', 'key:emitpipe']);
      await client.quit();
    });

    it('goes by the database and password of the client', async () => {
      await call('CONFIG', 'SET', 'requirepass', 'secret');
      const url = `redis://:secret@127.0.0.1:${server.port}/3`;
      await (await ready({}, { client: clientOf(url), send: 'a' })).send(1);
      expect(await command(url, 'XLEN', 'key')).to.equal(1);
    });

    it('rejects ready on a key of another type, and on a wrong or missing password', async () => {
      await call('SET', 'key', 'text');
      const { link, errors, send } = member();
      const flushing = rejectionOf(send(1));
      expect(await rejectionOf(link.ready))
        .to.include({ code: 'ERR_BRIDGE_CONNECTION' })
        .and.property('message')
        .to.include('WRONGTYPE');
      expect((await flushing).code).to.equal('ERR_BRIDGE_NOT_SENT');
      expect(errors).to.have.members(['CONNECTION', 'NOT_SENT']);

      await call('CONFIG', 'SET', 'requirepass', 'secret');
      for (const url of [`redis://:wrong@127.0.0.1:${server.port}`, server.url]) {
        const refused = member({}, { client: clientOf(url), events: 'a' });
        expect((await rejectionOf(refused.link.ready)).message).to.match(/WRONGPASS|NOAUTH/);
      }
    });

    it('says that Redis cannot be reached, and gets ready once it can', async () => {
      await server.kill();
      const { link, errors, send } = member({}, { send: 'a' });
      const flushing = send(1);
      await until(() => errors.length);
      await server.start();
      await Promise.all([link.ready, flushing]);
      expect([errors, await call('XLEN', 'key')]).to.eql([['CONNECTION'], 1]);
    });

    it('resumes in the middle of an entry, and from a bare ID', async () => {
      const [sender, reader] = [await ready(), await ready()];
      reader.emitter.on('a', (value) => void (value === 1 && reader.link.close()));
      await sender.send(0, 1, 2);
      await reader.hears(1);
      await sender.send(3);
      const [resumed, fromStart] = [reader.stream.position, '0'].map((after) => member({ after }));
      await Promise.all([resumed.hears(3), fromStart.hears(3)]);
      expect([reader.heard, resumed.heard, fromStart.heard, resumed.errors]).to.eql([
        [0, 1],
        [2, 3],
        range(4),
        [],
      ]);
    });

    for (const [kept, heard] of [
      [1, [2, 'later']],
      [0, ['later']],
    ]) {
      it(`reports entries that were trimmed before they were read, with ${kept} kept`, async () => {
        const sender = await ready();
        const after = sender.stream.position;
        for (const value of range(3)) await sender.send(value);
        await call('XTRIM', 'key', 'MAXLEN', kept);
        const reader = member({ after });
        await until(() => reader.errors.length);
        await sender.send('later');
        await reader.hears('later');
        expect([reader.errors, reader.heard]).to.eql([['LOST'], heard]);
      });
    }

    it('keeps about maxLength entries', async () => {
      const { send } = await ready({ maxLength: 10 }, { send: 'a' });
      for (const value of range(400)) await send(value);
      expect(await call('XLEN', 'key')).to.be.within(10, 110);
    });

    const forgetting = {
      'came back empty': () => server.kill().then(() => server.start()),
      'was flushed': () => call('FLUSHALL'),
    };
    for (const [way, forget] of Object.entries(forgetting)) {
      it(`reports a Redis that ${way}, once, and goes on`, async () => {
        const [sender, reader] = [await ready({}, { send: 'a' }), await ready()];
        await sender.send(1);
        await reader.hears(1);
        await forget();
        if (way === 'came back empty') await until(() => reader.errors.includes('LOST'));
        await sender.send(2);
        await reader.hears(2);
        const inspections = async () =>
          /cmdstat_time:calls=(\d+)/.exec(await call('INFO', 'commandstats'))?.[1];
        const before = await inspections();
        await until(async () => (await inspections()) !== before);
        await sender.send(3);
        await reader.hears(3);
        expect([reader.errors.filter((code) => code !== 'CONNECTION'), reader.heard]).to.eql([
          ['LOST'],
          [1, 2, 3],
        ]);
      });
    }

    it('reads on from a server whose clock is behind the saved position', async () => {
      const reader = await ready({ after: `1:${Date.now() + 1e9}-0:0:0-0:another` });
      await (await ready()).send(1);
      await reader.hears(1);
      expect(reader.errors).to.eql(['LOST']);
    });

    it("reports someone else's entry and a newer format, and goes on", async () => {
      const [sender, reader] = [await ready(), await ready()];
      const entries = [
        ['a', 'b'],
        ['emitpipe', '2', '0', 'x'],
        ['emitpipe', '1'],
        ['emitpipe', '1', 'previous', 'x', '0', 'x'],
        ['emitpipe', '1', '0', 'junk'],
      ];
      for (const fields of entries) await call('XADD', 'key', '*', ...fields);
      await sender.send(1);
      await reader.hears(1);
      expect(reader.errors).to.eql([
        'MALFORMED',
        'NEWER_FORMAT',
        'MALFORMED',
        'MALFORMED',
        'MALFORMED',
      ]);
    });

    it('refuses each event past maxPending in an outage, and none in a burst', async () => {
      const { emitter, link, errors, send } = await ready({ maxPending: 3 }, { send: 'a' });
      await send(...range(100));
      await server.kill();
      for (const value of range(5)) emitter.emit('a', value);
      await until(() => errors.includes('CONNECTION'));
      emitter.emit('a', 5);
      await server.start();
      await link.flush();
      const reader = member({ after: '0' });
      await send('last');
      await reader.hears('last');
      expect(errors.filter((code) => code === 'OVERFLOW')).to.have.length(3);
      expect(reader.heard).to.eql([0, 1, 2, 'last']);
    });

    const codecs = {
      JSON,
      'an object of its own': {
        serialize: (message) => new TextEncoder().encode(JSON.stringify(message)),
        deserialize: (bytes) => JSON.parse(bytes),
      },
    };
    for (const [kind, codec] of Object.entries(codecs)) {
      it(`writes and reads entries for other languages with ${kind} as the codec`, async () => {
        const { send, hears } = await ready({ codec });
        await send({ id: 7 });
        const [[, fields]] = await call('XRANGE', 'key', '-', '+');
        expect(fields.slice(0, 5)).to.eql(['emitpipe', '1', 'previous', '0-0', '0']);
        expect(JSON.parse(fields[5])).to.deep.include({
          emitpipe: 1,
          seq: 1,
          event: 'a',
          args: [{ id: 7 }],
        });
        await call(
          'XADD',
          'key',
          '*',
          'emitpipe',
          '1',
          '0',
          '{"emitpipe":1,"from":"python","seq":1,"event":"a","args":["hi"]}',
        );
        await hears('hi');
      });
    }

    it('reads the recorded stream and position of format 1', async () => {
      const { record, entries, position } = JSON.parse(
        readFileSync(new URL('format-1.json', import.meta.url)),
      );
      await call('HSET', 'key:emitpipe', ...record);
      for (const [id, fields] of entries)
        await call('XADD', 'key', id, ...fields.map((field) => Buffer.from(field, 'base64')));
      const [whole, resumed] = ['0', position].map((after) => member({ after }));
      await Promise.all([whole.hears('last'), resumed.hears('last')]);
      const values = ['first', { at: new Date(7), items: new Map([['pen', 2n]]) }, 'last'];
      expect([whole.heard, resumed.heard, whole.errors, resumed.errors]).to.eql([
        values,
        values.slice(1),
        [],
        [],
      ]);
    });

    it('refuses bad input', () => {
      const client = clientOf(server.url);
      for (const other of [undefined, { duplicate: noop, sendCommand: noop }, createClientPool()])
        expectBadType(() => redisStream(other, 'key'), 'client');
      expectBadType(() => redisStream(client), 'key');
      expectBadType(() => redisStream(client, 'key', null), 'options');
      for (const option of [
        'maxLength',
        'maxPending',
        'after',
        'codec',
        'group',
        'claimAfter',
        'maxAttempts',
      ])
        expectBadType(() => redisStream(client, 'key', { [option]: true }), `options.${option}`);
      expectBadType(
        () => redisStream(client, 'key', { codec: { serialize: noop } }),
        'options.codec.deserialize',
      );
      expectCoded(
        thrownBy(() => redisStream(client, 'key', { after: '$' })),
        'ERR_INVALID_ARG_VALUE',
        'options.after',
      );
      expect(redisStream(client, 'key').position).to.equal(undefined);
    });
  });
}
