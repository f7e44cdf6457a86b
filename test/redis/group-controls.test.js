import { expect } from 'chai';
import EventEmitter, { subscribe } from 'emitpipe';
import { deferred, expectCoded, range, rejectionOf, warningsOf } from '../support/helpers.js';
import { packages } from './packages.js';
import {
  denialsOn,
  failingWhere,
  figureOf,
  until,
  untilConfirmed,
  urlOfUser,
  useServer,
} from './support.js';

const NONE = { waiting: 0, active: 0, delayed: 0, dead: 0, members: 0 };

describe('the controls of a group', function () {
  this.timeout(30_000);
  const { server, call, sender, reader, member, controls } = useServer();
  const untilBacklogIs = (counts) =>
    until(
      async () =>
        JSON.stringify(await controls().backlog()) === JSON.stringify({ ...NONE, ...counts }),
    );

  /** Makes dead letters of the values, leaves no member, and returns the letters' ids. */
  async function bury(...values) {
    const emitter = failingWhere(() => true);
    const { link, errors } = await member({ maxAttempts: 1 }, { emitter, concurrency: 50 });
    await (await sender()).send(...values);
    await until(() => errors.length === 2 * values.length);
    await link.close();
    return (await controls().deadLetters()).map(({ id }) => id);
  }

  describe('backlog', () => {
    it('counts each kind, and makes no member and leaves no connection', async () => {
      const gate = deferred();
      const emitter = failingWhere((value) => value < 3).on('a', () => gate.promise, 70);
      const retryDelay = (_, error) => [false, 60_000, 70_000][Number.parseInt(error.message)];
      const { link } = await member({ retryDelay }, { emitter, concurrency: 4 });
      const writing = await sender();
      await writing.send(...range(12));
      await untilBacklogIs({ waiting: 5, active: 4, delayed: 2, dead: 1, members: 1 });
      await Promise.all([link.close({ timeout: 0 }), writing.link.close()]);
      expect(await controls().backlog()).to.eql({ ...NONE, waiting: 9, delayed: 2, dead: 1 });
      await until(async () => (await figureOf(server.url, 'connected_clients')) === 1);
    });

    for (const [done, waiting] of [
      [0, 3000],
      [3000, 0],
      [700, 2300],
      [2300, 700],
    ]) {
      it(`counts ${waiting} unread events behind ${done} that are done`, async () => {
        const [{ send }, first] = [await sender(), await member({}, { concurrency: 100 })];
        await send(...range(done));
        await until(() => first.heard.length === done);
        await first.link.close();
        await send(...range(waiting));
        expect(await controls().backlog()).to.eql({ ...NONE, waiting });
      });
    }

    for (const [kind, options] of Object.entries({
      claimAfter: { claimAfter: 700 },
      retryDelay: { retryDelay: () => 700 },
    })) {
      it(`counts a failed event as waiting once its ${kind} is over, with no member left`, async () => {
        const { link, tells } = await member(options, { emitter: failingWhere(() => true) });
        const start = Date.now();
        await (await sender()).send(1);
        await tells('LISTENER');
        await link.close();
        await untilBacklogIs({ waiting: 1 });
        expect(Date.now() - start).to.be.within(700, 20_000);
      });
    }

    it('counts what is left after a loss', async () => {
      await (await member()).link.close();
      await (await sender()).send(...range(2000));
      await call('XTRIM', 'key', 'MAXLEN', 1500);
      expect(await controls().backlog()).to.include({ waiting: 1500 });
    });

    it("counts a dead member's events as waiting", async () => {
      await (await member()).link.close();
      await (await sender()).send(1, 2);
      await call('XREADGROUP', 'GROUP', 'g', 'gone', 'STREAMS', 'key', '>');
      await call('HSET', 'key:emitpipe:group:g', 'alive:gone', Date.now() - 1);
      expect(await controls().backlog()).to.eql({ ...NONE, waiting: 2 });
    });
  });

  describe('deadLetters', () => {
    it('gives the event, its args, its last error and its attempts', async () => {
      const emitter = failingWhere(() => true);
      const { tells, reports } = await member({ claimAfter: 0, maxAttempts: 3 }, { emitter });
      const cause = Object.assign(new TypeError('among the args'), { code: 'E_ARG' });
      await (await sender()).link.publish('a', 7, cause);
      await tells('DEAD_LETTER');
      const [{ id, ...letter }] = await controls().deadLetters();
      const error = { name: 'RangeError', message: '7 is bad', stack: reports.at(-1).cause.stack };
      expect(letter).to.eql({ event: 'a', args: [7, cause], error, attempts: 3 });
      expect(id).to.equal((await call('XRANGE', 'key:dead:g', '-', '+'))[0][0]);
    });

    it('gives all, oldest first, or a page of them', async () => {
      const ids = await bury(...range(250));
      const valuesOf = async (options) =>
        (await controls().deadLetters(options)).map(({ args }) => args[0]);
      expect(await valuesOf()).to.eql(range(250));
      expect(await valuesOf({ limit: 120, after: ids[9] })).to.eql(range(130).slice(10));
      expect(await valuesOf({ after: ids.at(-1) })).to.eql([]);
    });

    it('gives a letter that cannot be read, and one for whatever was thrown', async () => {
      const hostile = new Proxy({}, { get: (_, key) => key === 'name' && hostile.x.y.z() });
      const emitter = new EventEmitter().on('a', (index) =>
        Promise.reject(['text', hostile][index]),
      );
      await member({ maxAttempts: 1 }, { emitter });
      await call('XADD', 'key', '*', 'source', 'foreign');
      await (await sender()).send(0, 1);
      await untilBacklogIs({ dead: 3, members: 1 });
      const [foreign, text, other] = await controls().deadLetters();
      expect(foreign).to.include({ event: undefined, args: undefined, attempts: 1 });
      expect(foreign.error.message).to.include("not of emitpipe's format");
      expect([text.error, other.error.name]).to.eql([
        { name: 'Error', message: "'text'", stack: undefined },
        'Error',
      ]);
    });

    it('outlast their group, which cannot be given them back', async () => {
      const ids = await bury(1);
      await call('XGROUP', 'DESTROY', 'key', 'g');
      expect((await rejectionOf(controls().retryDeadLetters())).code).to.equal(
        'ERR_BRIDGE_NO_GROUP',
      );
      expect(await controls().dropDeadLetters(ids)).to.equal(1);
    });

    it('reach a link of the emitter that sent their events, which does not send them again', async () => {
      const { stream } = await member({ maxAttempts: 1 }, { emitter: failingWhere(() => true) });
      const { emitter, send } = await sender();
      await send(1);
      await (await reader({ after: '0' }, { emitter, key: stream.deadLetterKey })).hears(1);
      await send();
      expect(await call('XLEN', 'key')).to.equal(1);
    });
  });

  describe('retryDeadLetters', () => {
    it('gives the letters to this group alone, as the same events at a first attempt', async () => {
      const [others, deliveries] = [[await member({ group: 'other' }), await reader()], []];
      const { emitter, heard, reports } = await member(
        { maxAttempts: 1 },
        { emitter: failingWhere(() => deliveries.length <= 3) },
      );
      subscribe(emitter, 'a', ({ delivery }) => void deliveries.push(delivery), { details: true });
      const { send } = await sender();
      await send(0, 1, 2);
      await untilBacklogIs({ dead: 3, members: 1 });
      const [, second, third] = await controls().deadLetters();
      expect(await controls().retryDeadLetters([second.id, third.id, second.id, '1-1'])).to.equal(
        2,
      );
      await untilBacklogIs({ dead: 1, members: 1 });
      await send('last');
      for (const other of others) await other.hears('last');
      expect(others.map((other) => other.heard)).to.eql(Array(2).fill([0, 1, 2, 'last']));
      expect(heard.slice(0, 5)).to.eql([0, 1, 2, 1, 2]);
      expect(deliveries[3]).to.include({ id: deliveries[1].id, attempt: 1 });
      expect(reports).to.have.length(6);
      expect(await call('KEYS', '*again*')).to.eql([]);
    });

    it('keeps all for a later member, though the stream has lost their entries', async () => {
      await bury(...range(250));
      await call('XTRIM', 'key', 'MAXLEN', 0);
      expect(await controls().retryDeadLetters()).to.equal(250);
      expect(await controls().backlog()).to.eql({ ...NONE, waiting: 250 });
      const { heard, hears, errors } = await member();
      await hears(249);
      expect([heard, errors]).to.eql([range(250), []]);
    });

    it('gives each its attempts anew, and ends though they all come back', async () => {
      await bury(...range(250));
      const [[, [, , , , , source]]] = await call('XRANGE', 'key:dead:g', '-', '+', 'COUNT', 1);
      const emitter = failingWhere(() => true);
      const { heard } = await member(
        { maxAttempts: 2, retryDelay: () => 0 },
        { emitter, concurrency: 50 },
      );
      expect(await controls().retryDeadLetters()).to.equal(250);
      await untilBacklogIs({ dead: 250, members: 1 });
      const letters = await call('XRANGE', 'key:dead:g', '-', '+');
      expect([heard.length, letters[0][1].length]).to.eql([500, 14]);
      expect(letters.map(([, fields]) => fields[5])).to.include(source);
    });

    it('puts them ahead of a backlog, and a closing member hands them back', async () => {
      await bury('dead');
      await (await sender()).send(...range(50));
      await controls().retryDeadLetters();
      const emitter = new EventEmitter().on(
        'a',
        (value) => value === 'dead' && deferred().promise,
        60,
      );
      const first = await member({}, { emitter });
      await first.hears('dead');
      await first.link.close({ timeout: 0 });
      expect(first.heard.length).to.be.below(10);
      expect(await controls().backlog()).to.include({
        active: 0,
        waiting: 52 - first.heard.length,
      });
      await (await member()).hears('dead');
    });

    it('has a letter come back that the members no longer list', async () => {
      await bury(1);
      const { errors, tells } = await member({ maxAttempts: 1 }, { receive: 'b' });
      await controls().retryDeadLetters();
      await tells('DEAD_LETTER');
      const [{ args }] = await controls().deadLetters();
      expect([errors, args]).to.eql([['UNHEARD', 'DEAD_LETTER'], [1]]);
    });

    it('gives a letter back once when two scripts ask at the same time', async () => {
      await bury(...range(150));
      const counts = await Promise.all(range(2).map(() => controls().retryDeadLetters()));
      expect([counts[0] + counts[1], (await controls().backlog()).waiting]).to.eql([150, 150]);
    });

    for (const command of ['xdel', 'xadd', 'hset']) {
      it(`rejects and moves nothing where ${command} is denied`, async () => {
        await bury(1);
        const url = await urlOfUser(server, 'operator', '~*', `-${command}`);
        const client = packages['redis 6'].single(url);
        const error = await rejectionOf(controls({}, { client }).retryDeadLetters());
        expect([error.code, await controls().backlog()]).to.eql([
          'ERR_BRIDGE_CONNECTION',
          { ...NONE, dead: 1 },
        ]);
      });
    }
  });

  it('drop the letters that are named, and count those that were there', async () => {
    const ids = await bury(...range(150));
    expect(await controls().dropDeadLetters([])).to.equal(0);
    expect(await controls().dropDeadLetters([...ids.slice(1), '1-1'])).to.equal(149);
    expect((await controls().deadLetters()).map(({ id }) => id)).to.eql([ids[0]]);
  });

  for (const [name, { single }] of Object.entries(packages)) {
    it(`work with ${name} under the ACL lines`, async () => {
      const as = async (role) => ({
        client: single(await urlOfUser(server, role)),
        key: 'shop:events',
      });
      let isBroken = true;
      const emitter = failingWhere(() => isBroken);
      const { heard, errors } = await member(
        { maxAttempts: 1 },
        { emitter, ...(await as('member')) },
      );
      await (await sender({}, await as('sender'))).send(1, 2);
      await until(() => errors.length === 4);
      isBroken = false;
      const stream = controls({}, await as('operator'));
      const [first] = await stream.deadLetters();
      expect([await stream.dropDeadLetters([first.id]), await stream.retryDeadLetters()]).to.eql([
        1, 1,
      ]);
      await until(async () => heard.length === 3 && !(await stream.backlog()).active);
      expect([heard, await denialsOn(server)]).to.eql([[1, 2, 2], []]);
    });
  }

  const calls = {
    backlog: [],
    deadLetters: [],
    retryDeadLetters: [],
    dropDeadLetters: [['1-1']],
  };
  for (const [method, args] of Object.entries(calls)) {
    it(`reject ${method} for no group, for a misspelt one, and where Redis is away`, async () => {
      const failureOf = (...given) => rejectionOf(controls(...given)[method](...args));
      expectCoded(await failureOf({ group: undefined }), 'ERR_INVALID_ARG_VALUE', 'options.group');
      expect([(await failureOf()).code, await call('DBSIZE')]).to.eql(['ERR_BRIDGE_NO_GROUP', 0]);
      await (await member()).link.close();
      expect((await failureOf({ group: 'h' })).message).to.include("has none named 'h'");
      await server.kill();
      expect((await failureOf()).code).to.equal('ERR_BRIDGE_CONNECTION');
    });
  }

  it('refuse what is no id of a letter, and change nothing', async () => {
    const [id] = await bury(1);
    const stream = controls();
    for (const method of ['retryDeadLetters', 'dropDeadLetters']) {
      for (const ids of [null, id, { id }])
        expectCoded(await rejectionOf(stream[method](ids)), 'ERR_INVALID_ARG_TYPE', 'ids');
      expectCoded(
        await rejectionOf(stream[method]([id, { id }])),
        'ERR_INVALID_ARG_TYPE',
        'ids[1]',
      );
      expectCoded(
        await rejectionOf(stream[method]([id, 'far:1'])),
        'ERR_INVALID_ARG_VALUE',
        'ids[1]',
      );
    }
    expectCoded(await rejectionOf(stream.dropDeadLetters()), 'ERR_INVALID_ARG_TYPE', 'ids');
    expectCoded(await rejectionOf(stream.deadLetters(5)), 'ERR_INVALID_ARG_TYPE', 'options');
    expectCoded(
      await rejectionOf(stream.deadLetters({ limit: -1 })),
      'ERR_OUT_OF_RANGE',
      'options.limit',
    );
    expectCoded(
      await rejectionOf(stream.deadLetters({ after: '+' })),
      'ERR_INVALID_ARG_VALUE',
      'options.after',
    );
    expect(await warningsOf(() => stream.deadLetters({ limt: 1 }))).to.have.length(1);
    await untilConfirmed(server.url);
    expect(await stream.backlog()).to.eql({ ...NONE, dead: 1 });
  });
});
