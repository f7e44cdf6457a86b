// The benchmark: `npm run bench`, or `npm run bench -- mixed growth` for some of its sections.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { drawChart } from './chart.js';
import { scenarios } from './growth.js';
import { compare } from './speed.js';
import { summarise } from './statistics.js';
import { printTable, progress, showRatio } from './table.js';
import { compareTypes } from './types.js';
import { crossChecks, headline } from './workloads.js';

const closest = ['node:events', 'eventemitter3'];
const everyone = [...closest, 'eventemitter2', 'tseep'];
const eight = {
  workloads: Object.keys(headline),
  rivals: closest,
  state: 'mixed',
  rounds: 3,
  mean: true,
};

function outputOf(script, argument, flags = []) {
  progress(`${script}: ${argument}`);
  const path = fileURLToPath(new URL(script, import.meta.url));
  return JSON.parse(
    execFileSync(process.execPath, [...flags, path, argument], { encoding: 'utf8' }),
  );
}

const sections = {
  mixed: async () =>
    drawChart(await compare('Mixed state', { ...eight, rivals: everyone, rounds: 5 })),
  fresh: () => compare('Fresh state', { ...eight, rivals: everyone, state: 'fresh' }),
  extras: () =>
    compare('Mixed state, with options and hooks in use', { ...eight, state: 'extras' }),
  forbidden: () =>
    compare('Mixed state, code generation forbidden', {
      ...eight,
      flags: ['--disallow-code-generation-from-strings'],
    }),
  cross: () =>
    compare('Other workloads, mixed state', { ...eight, workloads: Object.keys(crossChecks) }),
  pipeline: () =>
    compare('Five-stage pipeline', {
      workloads: ['pipeline'],
      rivals: ['eventpipe', 'tapable'],
      state: 'mixed',
      rounds: 5,
    }),
  memory() {
    const rows = ['emitpipe', ...everyone].map((library) => [
      library,
      ...outputOf('memory.js', library, ['--expose-gc']),
    ]);
    printTable(
      'Bytes per emitter',
      ['library', 'empty', '3 listeners, one event', '3 listeners, three events'],
      rows,
    );
  },
  growth() {
    const rows = Object.keys(scenarios).map((name) => {
      const rounds = outputOf('growth.js', name);
      const column = (key) => showRatio(summarise(rounds.map((round) => round[key])));
      return [name, column('typical'), column('overall')];
    });
    printTable('Growth', ['cost of', 'median run', 'mean run'], rows);
  },
  types: compareTypes,
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sections);
const unknown = wanted.filter((name) => !Object.hasOwn(sections, name));
if (unknown.length)
  throw new Error(`Unknown section ${unknown}. Choose from ${Object.keys(sections)}`);

// Virtual CPUs slow down independently, so all the cells share one where `taskset` exists.
const pinned =
  spawnSync('taskset', ['-pc', String(cpus().length - 1), String(process.pid)]).status === 0;

console.log(
  `Node ${process.versions.node} on ${cpus()[0].model}${pinned ? ', pinned to one CPU' : ''}.`,
);
console.log(
  "A ratio is the rival's time over emitpipe's: the median of the rounds, and their range.",
);
for (const name of wanted) await sections[name]();
