import { expect } from 'chai';
import { compilerErrors, configOf, fix, lint } from './support.js';

const PRELUDE = `import Main, { type ListenerOptions, pattern, subscribe } from 'emitpipe';
import { addressed, onEvent } from 'emitpipe/bus';
import { EventEmitter as Emitter3 } from 'eventemitter3';
import type { MqttClient } from 'mqtt';
import type { ChildProcess } from 'node:child_process';
import type { Socket as UdpSocket } from 'node:dgram';
import { EventEmitter as NodeEmitter } from 'node:events';
import type { Server } from 'node:http';
import type { Socket } from 'node:net';
import { Readable } from 'node:stream';
import type TypedEmitter from 'typed-emitter';
import { FIRST } from './options.js';
interface Order { id: number; state: 'new' | 'paid'; note?: string; lines: ['a' | 'b', number][] }
interface User { admin: boolean; roles?: string[]; credits: number; name: string; session: object | null }
type Events = {
  order: [order: Order, user: User]; pay: [user: User]; idle: [];
  log: [level: number, text?: string, ...tags: string[]]; 'user.seen': [user: User, at: number];
};
declare const shop: Main<Events>, untyped: Main, client: MqttClient, plain: NodeJS.EventEmitter;
declare const typed: TypedEmitter.default<{ order: (order: Order, user?: User) => void; pay: (user: User) => void }>;
declare const pending: Set<unknown>, tags: string[], loose: any, on: boolean;
declare function write(): boolean; declare function assertAdmin(user: User): void;
declare function load(): Promise<Order>; declare function loadAll(): Promise<Order[]>;
const guard = { guard: true };
`;

const strict = configOf('strict');
const reportsOf = (code, config = strict) => lint(PRELUDE + code, config);

/** `reported` has the start of the one message that each program brings. */
function describeRule(rule, reported, leftAlone) {
  describe(`${rule}, under strict`, function () {
    this.timeout(120_000);
    for (const [code, start] of Object.entries(reported)) {
      it(`reports ${code}`, () => {
        const reports = reportsOf(code).map(({ ruleId, message }) => [
          ruleId,
          message.slice(0, start.length),
        ]);
        expect(reports).to.eql([[`emitpipe/${rule}`, start]]);
      });
    }
    for (const code of leftAlone) {
      it(`leaves alone ${code}`, () =>
        expect(reportsOf(code, [...strict, compilerErrors])).to.eql([]));
    }
    it('is no part of recommended', () => {
      const all = Object.keys(reported).map((code) => `{ ${code} }`);
      expect(reportsOf(all.join('\n'), configOf('recommended'))).to.eql([]);
    });
  });
}

const mayReturn = (hazard) => `This listener may return ${hazard},`;

describeRule(
  'no-incidental-return-elsewhere',
  {
    "client.on('message', (topic) => pending.delete(topic))": mayReturn('false'),
    "typed.once('order', write)": mayReturn('false'),
    "plain.addListener('a', () => tags.splice(0))": mayReturn('an array'),
    "new NodeEmitter().on('a', write)": mayReturn('false'),
    "new Emitter3().on('a', write, pending)": mayReturn('false'),
    "subscribe(client, 'message', write)": mayReturn('false'),
    "addressed(shop).on('pay', { id: 1 }, write)": mayReturn('false'),
    "(on ? plain : process).on('a', write)": mayReturn('false'),
    "class A extends NodeEmitter { m() { this.on('a', () => this.emit('b')); } }":
      mayReturn('false'),
    "function f(e: NodeJS.EventEmitter & NodeJS.RefCounted) { e.on('a', write); }":
      mayReturn('false'),
    "function f<T extends typeof typed>(e: T) { e.on('pay', write); }": mayReturn('false'),
    "interface Tap { on(a: string, b: unknown): void; emit(): void } function f(e: Tap) { e.on('a', write); }":
      mayReturn('false'),
  },
  [
    "function f(a: Socket, b: Server, c: UdpSocket, d: ChildProcess) { a.on('data', write); b.on('close', write); c.on('close', write); d.on('exit', write); }",
    "class Feed extends Readable {} new Feed().on('data', write); subscribe(new Feed(), 'data', write)",
    "function f(e: NodeJS.ReadableStream) { e.on('data', write); process.on('exit', write); process.stdin.on('data', write); }",
    "shop.pipe((tap) => tap.on('pay', (user) => tap.emit('paid', user)))",
    "function f(router: { on(path: string, handler: unknown): void }) { router.on('/', write); }",
    "/* @ts-expect-error */\naddressed(shop).on('pay', {})",
    "client.on('message', (topic) => { pending.delete(topic); }); plain.on('newListener', write)",
    "addressed(shop).on('pay', {}, write, 10); subscribe(plain, 'a', write, { observe: true })",
  ],
);

const mayResolve = (array, args) =>
  `This listener may resolve to ${array}, which does not fit the event's ${args}.`;
const ofOrder = (array) => mayResolve(array, '[Order, User]');

describeRule(
  'no-mismatched-array',
  {
    "shop.on('order', async (order) => [order])": ofOrder('[Order]'),
    "shop.on('order', async (order, user) => [user, order], 10)": ofOrder('[User, Order]'),
    "shop.on('order', async (order, user) => [order, user, 1])": ofOrder('[Order, User, 1]'),
    "shop.on('order', async (order, user) => [, user])": ofOrder('[undefined, User]'),
    "shop.on('order', async function (order, user) { if (on) return [order, user]; return [order]; })":
      ofOrder('[Order]'),
    "shop.on('order', async (order, user) => (on ? [order, user] : on && [user]))":
      ofOrder('[User]'),
    "shop.on('order', () => load().then((order) => [order]))": ofOrder('[Order]'),
    "shop.on('order', (order, user) => load().then(() => [order, user]).catch(() => [user]))":
      ofOrder('[User]'),
    "shop.on('order', (order) => load().then(() => [order]).catch(() => false).finally(write))":
      ofOrder('[Order]'),
    "shop.on('order', () => Promise.all([load()]))": ofOrder('[Order]'),
    "shop.on('order', loadAll, { observe: on })": ofOrder('[...Order[]]'),
    "async function f(order: Order) { return [order]; } shop.once('order', f)": ofOrder('[Order]'),
    "shop.on('order', async (order, user) => [{ ...order, state: 'lost' }, user])":
      'This listener may resolve to [{',
    "shop.on('order', async ({ id }, user) => [{ id }, user])": ofOrder('[{ id: number; }, User]'),
    "shop.on('idle', async () => await loadAll())": mayResolve('[...Order[]]', '[]'),
    "shop.on('log', async (level) => [level, 'text', 1])":
      'This listener may resolve to [number, "text", 1]',
    "shop.on('log', async (level) => [level, ...new Set([1, true])])":
      'This listener may resolve to [number, ...(number | boolean)[]]',
    "subscribe(shop, 'order', async (order) => [order])": ofOrder('[Order]'),
    "subscribe(shop, 'order', async (details, order) => [details, order], { details: true })":
      ofOrder('[Omit<EventDetails<"order", EventEmitter<Events, {}>>, "address">, Order]'),
    "subscribe(shop, pattern('user.*'), async (name, user, at) => [name, user, at])":
      'This listener may resolve to ["user.seen", User, number]',
    "addressed(shop).on('order', {}, async (_, order) => [order])": ofOrder('[Order]'),
    "typed.on('order', async (order) => [order, ...[] as User[]])":
      'This listener may resolve to [Order, ...User[]]',
    "typed.on('pay', async (user) => [[user]])": mayResolve('[User[]]', '[User]'),
    "client.on('message', async (topic) => [topic])": 'This listener may resolve to [string]',
  },
  [
    "shop.on('order', async (order, user) => [order, user]).on('order', async (...args) => args)",
    "shop.on('order', async (_, user) => [await load(), user]).on('order', async (...args) => [...args])",
    "shop.on('order', async (order, user) => [{ ...order, state: 'paid' }, user] as const)",
    "typed.on('order', async (order) => [{ ...order, state: 'paid', lines: [['a', 1]] }])",
    "shop.on('order', (_, user) => load().then((order) => [order, user])).on('order', (order, user) => Promise.resolve([order, user]))",
    "shop.on('order', (order, user) => load().then(() => [order, user], () => false).catch(() => false).finally(() => [1]))",
    "function f(e: { on(name: 'a', listener: (...args: any) => void): void; emit(): void }) { e.on('a', loadAll); }",
    "async function f(order: Order, user: User) { return [order, user]; } shop.on('order', f)",
    "class A { async f(order: Order, user: User) { return [order, user]; } m() { shop.on('order', this.f); } }",
    "shop.on('order', async (order, user): Promise<[Order, User]> => [order, user])",
    "shop.on('order', async () => { tags.map((tag) => { return [tag]; }); return; }).on('order', load).on('order', async () => loose)",
    "shop.on('log', async (level) => [level]).on('log', async (level) => [level, ...tags]).on('idle', async () => [])",
    "shop.on('order', loadAll, { observe: true }); untyped.on('a', loadAll); plain.on('a', loadAll)",
    "subscribe(shop, pattern('user.*'), async (_, user, at) => [user, at]); addressed(shop).on('pay', {}, async (_, user) => [user])",
    'function f<Name extends keyof Events>(name: Name) { shop.on(name, async (...args: Events[Name]) => args); }',
    "class A { @onEvent('a', 1) async m() { return [1]; } }",
  ],
);

const guardMay = (results) => `This guard may return ${results}, which lets the event through`;

describeRule(
  'no-loose-guard',
  {
    "shop.on('pay', (user) => user.roles?.includes('admin'), { guard: true })":
      guardMay('undefined'),
    "shop.once('pay', (user) => user.session, guard)": guardMay('null'),
    "shop.on('pay', (user) => user.credits, { ...guard, priority: 1 })": guardMay('a number'),
    "shop.on('pay', (user) => user.name && user.admin, guard)": guardMay('a string'),
    "shop.on('pay', (user) => user.roles?.length, guard)": guardMay('undefined or a number'),
    "shop.on('pay', (user) => BigInt(user.credits), guard)": guardMay('a number'),
    "shop.on('pay', async (user) => user.roles?.includes('admin'), guard)": guardMay('undefined'),
    "shop.on('pay', (user) => { if (user.admin) return true; }, guard)": guardMay('undefined'),
    "shop.on('pay', (user) => { if (!user.admin) return; }, guard)": guardMay('undefined'),
    "function f(user: User) { return user.roles?.includes('admin'); } shop.on('pay', f, guard)":
      guardMay('undefined'),
    "untyped.on('pay', (user) => user.admin, guard)": guardMay('a value of no known type'),
    "shop.on('pay', (user) => user.admin || new Error('no'), guard)": guardMay('an error'),
    "shop.on('pay', () => ({ allowed: write() }), guard)": guardMay('an object'),
    "shop.on('pay', () => write, guard)": guardMay('an object'),
    "shop.on('pay', (user) => { user.roles?.includes('admin'); }, guard)": guardMay('undefined'),
    "shop.on('pay', async () => { await Promise.resolve(write()); }, guard)": guardMay('undefined'),
    "shop.on('pay', (user) => user.credits, { guard: true } as ListenerOptions)":
      guardMay('a number'),
    "shop.on('pay', (user) => user.credits, FIRST)": guardMay('a number'),
    "function f(options: ListenerOptions) { shop.on('pay', (user) => user.roles?.includes('a'), options); }":
      guardMay('undefined'),
    "const f = () => 1; class A extends Main { m() { super.on('pay', f, guard); } }":
      guardMay('a number'),
    "shop.on('pay', loose, guard)": guardMay('a value of no known type'),
    "const first: ListenerOptions = { guard: true }; shop.on('pay', (user) => user.credits, first)":
      guardMay('a number'),
    "subscribe(shop, 'pay', (user) => user.credits, guard)": guardMay('a number'),
    "addressed(shop).on('pay', {}, (_, user) => user.credits, guard)": guardMay('a number'),
    "class A { @onEvent('pay', guard) m(user: User) { return user.credits; } }":
      guardMay('a number'),
  },
  [
    "shop.on('pay', (user) => user.admin, guard).on('pay', async (user) => user.roles?.includes('admin') ?? false, guard)",
    "shop.on('pay', (user) => { if (!user.admin) throw 'no'; }, guard).on('pay', () => { throw 'no'; }, guard)",
    "shop.on('pay', assertAdmin, guard).on('pay', (user) => assertAdmin(user), guard).on('pay', async () => { await load(); }, guard)",
    "shop.on('pay', (user) => { if (!user.admin) return false; }, guard).on('pay', (user) => user.admin && [user], guard)",
    "shop.on('pay', (user) => user.credits, { guard: false }).on('pay', (user) => user.credits, 10)",
    "function f(options: ListenerOptions) { shop.on('pay', (user) => user.credits, options); }",
    "shop.on('pay', load, guard).on('pay', () => load(), guard).on('pay', (user) => user.admin && user, guard)",
    "declare function check(): void; declare function check(user?: User): void; shop.on('pay', check, guard)",
    "declare function query(): { then(run: number): void }; shop.on('pay', query, guard)",
    "const mark = onEvent('pay', guard)",
  ],
);

describe('the config strict', function () {
  this.timeout(120_000);

  it('reports an accident on one of our emitters once', () => {
    const reports = reportsOf("shop.on('pay', write)");
    expect(reports.map(({ ruleId }) => ruleId)).to.eql(['emitpipe/no-incidental-return']);
  });

  it("fixes with braces alone where a third argument may be another emitter's", () => {
    const rules = { 'emitpipe/no-incidental-return-elsewhere': ['error', { fix: true }] };
    const code = "new Emitter3().on('a', () => write()).on('a', write)";
    expect(fix(PRELUDE + code, [...strict, { rules }]).slice(PRELUDE.length)).to.equal(
      "new Emitter3().on('a', () => { write(); }).on('a', write)",
    );
  });

  for (const code of [
    "shop.on('pay', write).on('pay', write)",
    "shop.emit('pay'); write(); subscribe(shop, 'pay', write)",
  ]) {
    it(`says once that it needs type information for ${code}`, () => {
      const reports = reportsOf(code, configOf('strict', {}));
      expect(reports.map(({ messageId }) => messageId)).to.eql(['noTypes']);
    });
  }

  it('passes no guard without strictNullChecks', () => {
    const config = configOf('strict', { project: './tsconfig.loose.json' });
    const reports = reportsOf(
      "shop.on('pay', (user) => user.roles?.includes('admin'), guard)",
      config,
    );
    expect(reports.map(({ messageId }) => messageId)).to.eql(['noNullChecks']);
  });
});
