// How a link finds its node on a cluster, and follows its keys. All clients run side by side.
import { expect } from 'chai';
import { startCluster, useTraffic } from './deployments.js';
import { clientsOf, packages } from './packages.js';
import { command, failingWhere, REDIS_PAGE, rulesOf, until } from './support.js';

const host = '127.0.0.1';

describe('a link on a cluster', function () {
  this.timeout(60_000);
  let servers;
  const { join, sender, reader, member, controls, startTraffic } = useTraffic();
  // A cluster takes seconds to form, so the tests share one, each with keys of its own.
  before(async () => (servers = await startCluster()));
  after(() => servers.stop());

  const dropConnections = (url) => command(url, 'CLIENT', 'KILL', 'TYPE', 'normal');
  async function untilUnused(...nodes) {
    for (const { call } of nodes)
      await until(
        async () => (await call('CLIENT', 'LIST', 'TYPE', 'normal')).match(/^id=/gm).length === 1,
      );
  }

  it('keeps the password that was given for each node', async () => {
    const { nodes } = servers;
    const urls = nodes.map(({ port }) => `redis://:secret${port}@${host}:${port}`);
    for (const { call, port } of nodes) await call('CONFIG', 'SET', 'requirepass', `secret${port}`);
    const seeds = nodes.map(({ port }) => ({ host, port, password: `secret${port}` }));
    try {
      const traffic = await startTraffic({
        'ioredis 6, passwords': packages['ioredis 6'].cluster({}, { seeds }),
        'ioredis 5, passwords': packages['ioredis 5'].cluster({}, { seeds: urls }),
        'iovalkey, passwords': packages.iovalkey.cluster({}, { seeds }),
      });
      await dropConnections(urls[0]);
      await traffic.expectWhole();
      await traffic.close();
    } finally {
      for (const url of urls) await command(url, 'CONFIG', 'SET', 'requirepass', '');
    }
  });

  it("has the docs' keys under a prefix, and their ACL lines serve down to a dead letter's return", async () => {
    const patterns = ['~live:shop:events', '~live:{live:shop:events}:*'];
    expect(REDIS_PAGE).to.include(patterns[1]);
    for (const role of ['sender', 'member', 'operator']) {
      const rules = [...rulesOf(role), 'resetkeys', ...patterns, '+cluster|slots'];
      for (const node of servers.nodes) await node.call('ACL', 'SETUSER', role, ...rules);
    }
    function as(username) {
      const options = { keyPrefix: 'live:', defaults: { username, password: 'password' } };
      return { client: packages['redis 6'].cluster(servers.first, options), key: 'shop:events' };
    }
    const emitter = failingWhere(() => heard.length === 1);
    const { heard, tells } = await member({ maxAttempts: 1 }, { emitter, ...as('member') });
    await (await sender({}, as('sender'))).send(1);
    await tells('DEAD_LETTER');
    const group = controls({}, as('operator'));
    expect(await group.backlog()).to.include({ dead: 1, members: 1 });
    expect(await group.retryDeadLetters()).to.equal(1);
    await until(() => heard.length === 2);
    expect(await servers.first.call('EXISTS', 'live:{live:shop:events}:emitpipe')).to.equal(1);
  });

  it('gets past a node that hangs, and leaves no connection to it', async () => {
    const { first, replica } = servers;
    const options = {
      ioredis: { seeds: [replica.url, first.url] },
      redis: { rootNodes: [{ url: replica.url }, { url: first.url }] },
    };
    replica.signal('SIGSTOP');
    const traffic = await startTraffic(clientsOf('cluster', first, options, ', hanging'));
    await traffic.expectWhole();
    await traffic.close();
    replica.signal('SIGCONT');
    await untilUnused(first, replica);
  });

  describe('that loses a node', () => {
    let own;
    before(async () => (own = await startCluster()));
    after(() => own.stop());

    it('reconnects when names have left DNS, and the node that was named has stopped', async () => {
      const { nodes, first, replica } = own;
      for (const node of nodes) {
        const name = node === replica ? 'replica.test' : host;
        await node.call('CONFIG', 'SET', 'cluster-announce-hostname', name);
        await node.call('CONFIG', 'SET', 'cluster-preferred-endpoint-type', 'hostname');
      }
      for (const node of nodes) {
        await until(async () => {
          const slots = String(await node.call('CLUSTER', 'SLOTS'));
          return slots.includes('replica.test') && !slots.includes('?');
        });
      }
      const names = new Set(['seed.test', 'replica.test']);
      const dnsLookup = (name, done) =>
        names.has(name) ? done(null, host) : done(new Error(`${name} is gone`));
      const lookup = (name, { all }, done) =>
        dnsLookup(name, (error, address) =>
          setImmediate(done, error, all ? [{ address, family: 4 }] : address, 4),
        );
      const seed = { host: 'seed.test', port: replica.port };
      const ioredis = { seeds: [seed], dnsLookup };
      const redis = { rootNodes: [{ socket: seed }], defaults: { socket: { lookup } } };
      const traffic = await startTraffic({
        ...clientsOf('cluster', replica, { ioredis, redis }),
        mapping: packages['redis 4'].cluster(replica, { ...redis, nodeAddressMap: {} }),
      });
      names.clear();
      await replica.kill();
      await dropConnections(first.url);
      await traffic.expectWhole();

      const late = join({}, { client: packages.iovalkey.cluster(replica, ioredis), send: 'a' });
      await late.tells('CONNECTION');
      expect(late.reports[0].message).to.include('seed.test is gone');
    });
  });

  describe('whose slot is half moved', () => {
    const startMoves = ({ streams }) =>
      Promise.all(streams.map(({ name }) => servers.startMove(name)));
    const migrateRest = (moves) =>
      Promise.all(moves.map(async ({ migrate, keysLeft }) => migrate(...(await keysLeft()))));
    const sendersTell = ({ streams }) =>
      Promise.all(streams.map(({ ends }) => ends[2].tells('CONNECTION')));

    it('goes on at the new node, where it also makes the keys that do not exist yet', async () => {
      const { first, second, startMove } = servers;
      const traffic = await startTraffic(clientsOf('cluster', first));
      await traffic.expectWhole();
      const moves = await startMoves(traffic);
      await migrateRest(moves);
      await traffic.expectWhole();
      await dropConnections(second.url);
      await traffic.expectWhole();
      await traffic.close();

      async function useNewKeys(where) {
        const member = await reader({ group: 'new', maxAttempts: 1 }, where);
        member.emitter.on('a', (value) => value.toFixed());
        const writing = await sender({}, where);
        await Promise.all([writing.send('bad'), member.tells('DEAD_LETTER')]);
        const dead = await reader({ after: '0' }, { ...where, key: member.stream.deadLetterKey });
        await dead.hears('bad');
        const ends = [member, writing, dead];
        await Promise.all(ends.map(({ link }) => link.close()));
        expect(ends.map(({ errors }) => errors)).to.eql([['LISTENER', 'DEAD_LETTER'], [], []]);
      }
      await startMove('fresh');
      const fresh = { ...traffic.streams[0].where, key: 'fresh' };
      await Promise.all([fresh, ...traffic.streams.map(({ where }) => where)].map(useNewKeys));
      await untilUnused(first, second);
      for (const { finish } of moves) await finish();
      for (const { name } of traffic.streams) expect(await second.call('XLEN', name)).to.equal(31);
    });

    it('waits while its keys are on two nodes, whichever went first', async () => {
      const { first } = servers;
      const traffic = await startTraffic(clientsOf('cluster', first, {}, ', split'));
      await traffic.expectWhole();
      const moves = await startMoves(traffic);
      for (const [index, { name }] of traffic.streams.entries())
        await moves[index].migrate(index % 2 ? name : `{${name}}:emitpipe`);
      const sending = traffic.send();
      await sendersTell(traffic);
      for (const { keysAtTarget } of moves) expect(await keysAtTarget()).to.have.length(1);
      await migrateRest(moves);
      await sending;
      await traffic.expectWhole();
    });

    it('does not take ASK to mean that all keys have left, which it does not on Redis 6', async () => {
      const { first, second, startMove } = servers;
      const client = packages['ioredis 6'].cluster(first);
      const { send, tells, errors } = await sender({}, { client });
      await send(1);
      // Stands in for a Redis 6, which says ASK where later ones say TRYAGAIN.
      const { prototype } = packages['ioredis 6'].single(first.url).constructor;
      const ask = `ASK ${await first.call('CLUSTER', 'KEYSLOT', 'key')} :${second.port}`;
      const { callBuffer } = Object.getPrototypeOf(prototype);
      prototype.callBuffer = function (...words) {
        return callBuffer.apply(this, words).catch((error) => {
          const isSplit = this.options.port === first.port && /^TRYAGAIN/.test(error.message);
          throw isSplit ? new Error(ask) : error;
        });
      };
      try {
        const move = await startMove('key');
        await move.migrate('{key}:emitpipe');
        const sending = send(2);
        await tells('CONNECTION');
        expect(await move.keysAtTarget()).to.eql(['{key}:emitpipe']);
        await migrateRest([move]);
        await sending;
        await move.finish();
      } finally {
        delete prototype.callBuffer;
      }
      expect([await second.call('XLEN', 'key'), errors.includes('LOST')]).to.eql([2, false]);
    });

    it('waits, and is not refused, when a script has emptied a key on the old node', async () => {
      const { first, startMove } = servers;
      const where = { client: packages['ioredis 6'].cluster(first), key: 'emptied' };
      await (await reader({ group: 'g' }, where)).link.close();
      // A member's script removes this field first, and with it the hash. One with another list then reads that.
      await first.call('HSET', '{emptied}:emitpipe:group:g', '', 1);
      const move = await startMove('emptied');
      const { link, tells, reports } = join({ group: 'g' }, { ...where, receive: 'b' });
      await Promise.race([link.ready, tells('CONNECTION')]);
      expect(reports[0].message).to.include('non local key');
      await migrateRest([move]);
      await link.ready;
    });

    it("needs only ASKING beyond the docs' ACL lines, and without it waits for the move's end", async () => {
      const { nodes, first, startMove } = servers;
      const rules = rulesOf('sender');
      const senders = [];
      for (const [username, asking] of [
        ['allowed', '+asking'],
        ['denied', '-asking'],
      ]) {
        const more = ['+cluster|slots', '~{shop:events}:*', asking];
        for (const node of nodes) await node.call('ACL', 'SETUSER', username, ...rules, ...more);
        const login = { username, password: 'password' };
        const options = { ioredis: { redisOptions: login }, redis: { defaults: login } };
        const clients = Object.values(clientsOf('cluster', first, options));
        senders.push(
          await Promise.all(clients.map((client) => sender({}, { client, key: 'shop:events' }))),
        );
      }
      const [allowed, denied] = senders;
      const move = await startMove('shop:events');
      await migrateRest([move]);
      await Promise.all(allowed.map(({ send }) => send(1)));
      const sending = Promise.all(denied.map(({ send }) => send(2)));
      for (const { tells, reports } of denied) {
        await tells('CONNECTION');
        expect(reports[0].message).to.match(/ASK .*NOPERM/);
      }
      await move.finish();
      await sending;
      expect(await servers.second.call('XLEN', 'shop:events')).to.equal(12);
    });
  });
});
