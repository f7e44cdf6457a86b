// What an editor shows, as TypeScript's language service gives it from the built declarations.
import { expect } from 'chai';
import { join } from 'node:path';
import ts from 'typescript';
import { root } from '../support/processes.js';

const ENTRIES = ['', '/core', '/testing', '/bus', '/pipeline', '/bridge', '/redis'];

/** What the examples take for granted. */
const SETTING = `
${ENTRIES.map((entry, index) => `import * as entry${index} from 'emitpipe${entry}';`).join('\n')}
import { addAbortListener, allowIf, emitParallel, entries, EventEmitter, EventEmitterAsyncResource,
  getEventListeners, getMaxListeners, intercept, iterate, listenerCount, on, once, pattern, pipe,
  setMaxListeners, subscribe, subscriptions, type Tap, track, waitFor, waitForAny } from 'emitpipe';
import { bridge, type Receiver, type Transport } from 'emitpipe/bridge';
import { addressed, attach, Bus, bus, detach, getPipe, onEvent, pipeAware } from 'emitpipe/bus';
import { from, pipeline, stage } from 'emitpipe/pipeline';
import { redisStream } from 'emitpipe/redis';
import { matching, record } from 'emitpipe/testing';

type Events = {
  order: [id: number];
  paid: [payment: { id: number; cents: number }];
  refund: [user: { isAdmin?: boolean }];
  'stock.low': [sku: string];
  closed: [];
};
declare const shop: EventEmitter<Events>;
declare const tap: Tap<Events, {}, Events & { sale: [cents: number] }>;
declare const client: { duplicate(): unknown };
declare const signal: AbortSignal, worker: Worker, reader: object;
declare const receiver: Receiver, socket: MessagePort, writes: Promise<void>[];
declare function ship(id: number): void;
const sales = shop.pipe(() => {});
const work = track(shop);
const seen = record(shop);
const store = addressed(shop);
const link = bridge(shop, worker, { events: 'order' });
const stream = redisStream(client, 'shop:events', { group: 'mail' });
const chain = pipeline();
const start = stage((text: string) => text);
`;

const HOLDERS = [
  ...ENTRIES.map((_, index) => `entry${index}`),
  ...['EventEmitter', 'entry1.EventEmitter', 'new EventEmitterAsyncResource()'],
  ...['shop', 'sales', 'tap', 'work', 'seen', 'store', 'bus', 'link', 'stream', 'chain', 'start'],
  'receiver',
];

/** Each has `{}` in the place of its options. */
const CALLS = [
  'new EventEmitter({})',
  'new EventEmitterAsyncResource({})',
  "shop.on('order', ship, {})",
  "shop.once('order', ship, {})",
  'shop.all(console.log, {})',
  "shop.waitFor('order', {})",
  "once(shop, 'order', {})",
  "on(shop, 'order', {})",
  "allowIf(shop, 'order', () => true, {})",
  "subscribe(shop, 'order', ship, {})",
  "waitFor(shop, 'order', {})",
  "waitForAny(shop, ['order'], {})",
  "iterate(shop, 'order', {})",
  'intercept(shop, {})',
  "pattern('*', {})",
  'work.settled({})',
  'record(shop, {})',
  "seen.next('order', {})",
  "seen.none('order', {})",
  "getPipe('news', {})",
  "onEvent('story', {})",
  "store.on('order', { id: 1 }, console.log, {})",
  'bridge(shop, worker, {})',
  'link.close({})',
  "redisStream(client, 'key', {})",
  'stream.deadLetters({})',
];

function openInEditor(lines) {
  const file = join(root, 'editor.mts');
  const text = SETTING + lines.map((line) => `${line};\n`).join('');
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ({
      strict: true,
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.NodeNext,
      lib: ['lib.es2022.d.ts', 'lib.webworker.d.ts'],
      types: [],
    }),
    getScriptFileNames: () => [file],
    getScriptVersion: () => '1',
    getScriptSnapshot: (name) =>
      ts.ScriptSnapshot.fromString(name === file ? text : ts.sys.readFile(name)),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  return { service, file, text };
}

function textsOf(documentation, tags = []) {
  const tagged = (name) => ts.displayPartsToString(tags.find((tag) => tag.name === name)?.text);
  return {
    description: ts.displayPartsToString(documentation),
    example: tagged('example'),
    byDefault: tagged('default'),
  };
}

const isOurs = (declaration) => declaration.getSourceFile().fileName.includes('/dist/types/');

/** The place just after the first character of `mark`, in one of the lines. */
const placeIn = ({ text }, line, mark) =>
  text.indexOf(`\n${line};`, SETTING.length - 1) + line.lastIndexOf(mark) + 2;

/** What the editor offers of ours at a mark. It fails if that is nothing. */
function offeredIn(editor, line, mark) {
  const { service, file } = editor;
  const position = placeIn(editor, line, mark);
  const entries = service
    .getCompletionsAtPosition(file, position, { includeSymbol: true })
    .entries.filter(({ symbol }) => symbol?.declarations?.some(isOurs));
  expect(entries, line).not.to.eql([]);
  return entries.map(({ name: key, symbol }) => {
    const { documentation, tags } = service.getCompletionEntryDetails(file, position, key);
    return { line, key, name: `${line}: ${key}`, symbol, ...textsOf(documentation, tags) };
  });
}

/** What the editor shows under the mouse, for each option once it is written. */
function hoverOver(options) {
  const lines = options.map(({ line, key }) => line.replace('{}', `{${key}: undefined}`));
  const editor = openInEditor(lines);
  return lines.map((line, index) => {
    const position = placeIn(editor, line, `{${options[index].key}:`);
    const { documentation, tags } = editor.service.getQuickInfoAtPosition(editor.file, position);
    return { name: line, ...textsOf(documentation, tags) };
  });
}

/** In a call the editor shows the comment of the overload, or else that of the function. */
function overloadsOf(offer, checker) {
  const type = checker.getTypeOfSymbol(offer.symbol).getNonNullableType();
  return [...type.getCallSignatures(), ...type.getConstructSignatures()].map((signature) => {
    const own = textsOf(signature.getDocumentationComment(checker), signature.getJsDocTags());
    return own.description ? { ...offer, ...own } : offer;
  });
}

const namesOf = (items) => items.map(({ name }) => name);

describe('in an editor', function () {
  this.timeout(120_000);
  let functions, options;

  before(() => {
    const members = HOLDERS.map((holder) => `${holder}.x`);
    const editor = openInEditor([...members, ...CALLS]);
    const checker = editor.service.getProgram().getTypeChecker();
    functions = members
      .flatMap((line) => offeredIn(editor, line, '.x'))
      .flatMap((offer) => overloadsOf(offer, checker));
    options = CALLS.flatMap((line) => offeredIn(editor, line, '{}'));
  });

  it('each function says what it does, and has an example', () => {
    const bare = functions.filter(({ description, example }) => !description || !example);
    expect(functions).not.to.eql([]);
    expect(namesOf(bare)).to.eql([]);
  });

  it('each option says what it does, and its default, in the list and under the mouse', () => {
    // An interceptor's type is a union of two interfaces, so its steps show only in the list.
    const hovered = options.filter(({ line }) => !line.startsWith('intercept'));
    const shown = [...options, ...hoverOver(hovered)];
    const bare = shown.filter(({ description, byDefault }) => !description || !byDefault);
    expect(namesOf(bare)).to.eql([]);
  });

  it('each example compiles', () => {
    // Backticks keep a decorator from being read as a tag.
    const examples = new Set(functions.map(({ example }) => example.replaceAll('```', '')));
    const { service, file, text } = openInEditor([...examples].map((example) => `{${example}\n}`));
    const errors = [
      ...service.getSyntacticDiagnostics(file),
      ...service.getSemanticDiagnostics(file),
    ].map(
      ({ start, messageText }) =>
        `${text.slice(start).split('\n', 1)}: ${ts.flattenDiagnosticMessageText(messageText)}`,
    );
    expect(errors).to.eql([]);
  });
});
