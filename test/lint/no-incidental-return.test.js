import { expect } from 'chai';
import { configOf as anyConfigOf, fix, lint } from './support.js';

const PRELUDE = `import Main, { subscribe, subscribe as listen } from 'emitpipe';
import Core from 'emitpipe/core';
import { PassThrough } from 'node:stream';
class Shop extends Core<{ a: [id: number] }> {}
class Narrow extends Main { on(name: string, listener: () => unknown) { return super.on(name, listener); } }
declare const e: Main, shop: Shop, narrow: Narrow, maybe: Main | undefined, stream: PassThrough;
declare const ids: number[], seen: Set<number>, loose: any, options: { signal: AbortSignal };
declare function write(): boolean; declare function list(): readonly string[]; declare function log(): void;
declare let open: boolean;
`;

const configOf = (options, parserOptions) => [
  ...anyConfigOf('recommended', parserOptions),
  ...(options ? [{ rules: { 'emitpipe/no-incidental-return': ['error', options] } }] : []),
];
const reportsOf = (code, config = configOf()) => lint(PRELUDE + code, config);
const fixed = (code, options) => fix(PRELUDE + code, configOf(options)).slice(PRELUDE.length);

describe('the lint rule', function () {
  this.timeout(120_000);

  const accidents = {
    "e.on('a', () => stream.write(''))": 'false',
    "e.once('a', () => (open = false))": 'false',
    "shop.addListener('a', (id) => seen.delete(id))": 'false',
    "e['prependListener']('a', () => ids.splice(0))": 'an array',
    "maybe?.prependOnceListener('a', () => maybe?.emit('b'))": 'false',
    "e.on('a', write)": 'false',
    "e.on('a', list.bind(null))": 'an array',
    "e.on('a', (() => write()!) as () => void)": 'false',
    "e.on('a', () => open && log())": 'false',
    "e.on('a', () => (open ? write() : undefined))": 'false',
    "e.on('a', () => (open ? null : list()))": 'an array',
    "e.on('a', () => (log(), write()))": 'false',
    "e.on('a', () => (log(), open, write()))": 'false',
    "(open ? shop : stream).on('a', write)": 'false',
    "e.on('a', () => loose.call())": 'anything',
    "e.on('a', write, options)": 'false',
    "narrow.on('a', write)": 'false',
    "class A extends Main { m() { this.on('a', () => this.emit('b')); } }": 'false',
    "class A extends Main { m() { super.on('a', () => write()); } }": 'false',
    "function f<T>(g: () => T) { e.on('a', g); }": 'anything',
    "function f<T extends Main>(t: T) { t.on('a', write); }": 'false',
    "class Tap extends Main {} new Tap().on('a', write)": 'false',
    "class Addressed extends Main {} new Addressed().on('a', write)": 'false',
    "subscribe(e, 'a', write)": 'false',
    "listen(e, 'a', write)": 'false',
  };
  for (const [code, hazard] of Object.entries(accidents)) {
    it(`reports ${code}`, () => {
      const messages = reportsOf(code).map(({ message }) => message.split(',')[0]);
      expect(messages).to.eql([`This listener may return ${hazard}`]);
    });
  }

  for (const code of [
    "e.on('a', () => false).on('a', () => [1]).on('a', (id) => id > 1).on('a', () => open ? write() : false)",
    "e.on('a', () => { return write(); }).on('a', function () { return write(); })",
    "e.on('a', write, 10).on('a', write, { priority: 1 }).on('a', write, { observe: true }).on('a', write, { guard: true })",
    "e.on('a', log).on('a', () => ids.push(1)).on('a', () => e.off('a', log)).on('a', () => (open = true))",
    "e.on('a', () => process.exit()).on('a', () => Buffer.from('')).on('a', () => ids.at(0))",
    "e.on('a', async () => write()).on('a', () => Promise.all([])).on('a', loose)",
    "e.on('newListener', write).on('removeListener', write).on(...(['a', write] as const))",
    "e.on('a', write, ...loose).on('a', () => (open ? write() : open)).on('a', write, open ? 1 : options)",
    "const on = 'emit'; e[on]('a', write); subscribe()",
    "declare const table: Record<'on', typeof e.on>; table.on('a', write)",
    "class Company { id = 1 } class anyone { id = 1 } declare const a: () => Company, b: () => anyone; e.on('a', a).on('a', b)",
    "stream.on('data', write); process.once('exit', write); subscribe(stream, 'data', write); loose.on('a', write)",
    "ids.splice(0, 1); loose[ids[0]]('a', write); e.off('a', write)",
  ]) {
    it(`leaves alone ${code}`, () => expect(reportsOf(code)).to.eql([]));
  }

  const fixes = {
    "e.on('a', () => (open = false))": "e.on('a', () => { (open = false); })",
    "e.on('a', write)": "e.on('a', write, { observe: true })",
    "e.on('a', (write),)": "e.on('a', (write), { observe: true },)",
    "e.on('a', (): boolean => write())": "e.on('a', (): boolean => write(), { observe: true })",
    "e.on('a', write, { context: 1 })": "e.on('a', write, { context: 1, observe: true })",
    "e.on('a', write, options)": "e.on('a', write, { ...options, observe: true })",
    "e.on('a', write, Boolean)": "e.on('a', write, { predicate: Boolean, observe: true })",
    "narrow.on('a', write)": "narrow.on('a', write)",
  };
  for (const [code, result] of Object.entries(fixes)) {
    it(`fixes ${code} only when asked to`, () => {
      expect([fixed(code), fixed(code, { fix: true })]).to.eql([code, result]);
    });
  }

  it('suggests braces and observe', () => {
    const [{ suggestions }] = reportsOf("e.on('a', () => write())");
    expect(suggestions.map(({ desc }) => desc)).to.eql([
      'Put braces around the body.',
      'Add { observe: true }.',
    ]);
  });

  it('says once that it needs type information', () => {
    const reports = reportsOf("log(); e.on('a', log).on('b', log)", configOf(undefined, {}));
    expect(reports).to.have.length(1);
    expect(reports[0].message).to.include('needs type information');
  });

  it('needs no type information in a file that adds no listener', () => {
    expect(lint("log(); e.emit('a')", configOf(undefined, {}))).to.eql([]);
  });

  it('refuses a misspelt option, and a fix that is no boolean', () => {
    for (const options of [{ fixes: true }, { fix: 'no' }, 'fix'])
      expect(() => reportsOf('', configOf(options))).to.throw(/should (NOT have|be) /);
  });
});
