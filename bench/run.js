// The benchmark: `npm run bench`, or `npm run bench -- service growth` for some of its sections.
import { execFileSync, spawnSync } from 'node:child_process';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { compareBridges } from './bridges.js';
import { compareGroups } from './groups.js';
import { scenarios } from './growth.js';
import { compareLoading } from './load.js';
import {
  compareFeatures,
  compareInAService,
  compareInBareLoops,
  compareOtherMethods,
  comparePrograms,
} from './speed.js';
import { summarise } from './statistics.js';
import { printTable, progress, showRatio } from './table.js';
import { compareTypes } from './types.js';

function outputOf(script, argument, flags = []) {
  progress(`${script}: ${argument}`);
  const path = fileURLToPath(new URL(script, import.meta.url));
  return JSON.parse(
    execFileSync(process.execPath, [...flags, path, argument], { encoding: 'utf8' }),
  );
}

const sections = {
  programs: comparePrograms,
  service: () => compareInAService('In a service'),
  bare: () => compareInBareLoops('In a bare loop'),
  methods: compareOtherMethods,
  features: compareFeatures,
  async forbidden() {
    const flags = ['--disallow-code-generation-from-strings'];
    await compareInAService('In a service, with code generation forbidden', flags);
    await compareInBareLoops('In a bare loop, with code generation forbidden', flags);
  },
  memory() {
    const rows = ['emitpipe', 'node:events', 'eventemitter3'].map((library) => [
      library,
      // A process for each, so that no figure includes the freeing of earlier emitters.
      ...['', ' data data data', ' data end error'].map((names) =>
        outputOf('memory.js', library + names, ['--expose-gc']),
      ),
    ]);
    printTable(
      'Bytes per emitter',
      ['library', 'empty', '3 listeners, one event', '3 listeners, three events'],
      rows,
    );
  },
  growth() {
    const rows = Object.keys(scenarios).map((name) => [
      name,
      showRatio(summarise(outputOf('growth.js', name))),
    ]);
    printTable('Growth', ['cost of', 'median run'], rows);
  },
  bridges: compareBridges,
  groups: compareGroups,
  load: compareLoading,
  types: compareTypes,
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(sections);
const unknown = wanted.filter((name) => !Object.hasOwn(sections, name));
if (unknown.length)
  throw new Error(`Unknown section ${unknown}. Choose from ${Object.keys(sections)}`);

// Virtual CPUs slow down independently, so all the cells share one where `taskset` exists.
const pinned =
  spawnSync('taskset', [
    '-pc',
    process.env.BENCH_CPU ?? String(cpus().length - 1),
    String(process.pid),
  ]).status === 0;

console.log(
  `Node ${process.versions.node} on ${cpus()[0].model}${pinned ? ', pinned to one CPU' : ''}.`,
);
console.log(
  "A ratio is the rival's time over emitpipe's: the median of the rounds, and their range.",
);
for (const name of wanted) await sections[name]();
