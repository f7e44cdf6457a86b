// What a map of 500 events costs the compiler and the editor, beside @types/node's emitter.
import { mkdirSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import ts from 'typescript';
import { median, ratioOfMedians } from './statistics.js';
import { printTable, progress, showRatio } from './table.js';

const EVENTS = 500;
const ROUNDS = 11;
const options = {
  strict: true,
  skipLibCheck: true,
  types: ['node'],
  lib: ['lib.es2022.d.ts'],
  module: ts.ModuleKind.NodeNext,
};

function programFor(module) {
  const each = (line) => Array.from({ length: EVENTS }, (_, index) => line(index)).join('\n');
  return `import { EventEmitter } from '${module}';
interface Events {
${each((index) => `event${index}: [id: number, detail: { field${index}: string }];`)}
}
const emitter = new (class extends EventEmitter<Events> {})();
${each((index) => `emitter.on('event${index}', (id, detail) => detail.field${index} + id).emit('event${index}', 1, { field${index}: '' });`)}
emitter.on('event1', () => {});`;
}

function timed(action) {
  const start = performance.now();
  action();
  return performance.now() - start;
}

/** Milliseconds to check the whole file, and to list the event names after an edit. */
function measure(module) {
  const folder = fileURLToPath(new URL('../.cache/bench', import.meta.url));
  const file = `${folder}/map.mts`;
  const text = programFor(module);
  mkdirSync(folder, { recursive: true });
  writeFileSync(file, text);
  let edits = 0;
  const service = ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => options,
    getScriptFileNames: () => [file],
    getScriptVersion: (name) => String(name === file ? edits : 0),
    getScriptSnapshot: (name) => ts.ScriptSnapshot.fromString(ts.sys.readFile(name) ?? ''),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
  service.getProgram().getTypeChecker();
  const check = timed(() => {
    if (service.getSemanticDiagnostics(file).length) throw new Error(`${module} does not compile`);
  });
  edits++;
  const complete = timed(() => {
    const { entries } = service.getCompletionsAtPosition(file, text.lastIndexOf('event1'));
    if (entries.length < EVENTS) throw new Error(`${module} offers ${entries.length} names`);
  });
  return [check, complete];
}

export function compareTypes() {
  // The first round warms the compiler up.
  const rounds = Array.from({ length: ROUNDS + 1 }, (_, round) => {
    progress(`types, round ${round} of ${ROUNDS}`);
    return [measure('emitpipe'), measure('node:events')];
  }).slice(1);
  const rows = ['check 500 `on`s and 500 `emit`s', 'complete an event name after an edit'].map(
    (task, index) => {
      const [ours, nodes] = [0, 1].map((side) => rounds.map((round) => round[side][index]));
      const times = [ours, nodes].map((side) => median(side).toFixed(0));
      return [task, ...times, showRatio(ratioOfMedians(nodes, ours))];
    },
  );
  printTable(
    `A map of ${EVENTS} events, TypeScript ${ts.version}`,
    ['task', 'emitpipe, ms', '@types/node, ms', 'ratio'],
    rows,
  );
}
