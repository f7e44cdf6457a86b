// How long `require` takes in a new process, with the package installed as a user has it.
import { execFileSync } from 'node:child_process';
import { cpSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median, ratioOfMedians } from './statistics.js';
import { printTable, showRatio } from './table.js';

const root = fileURLToPath(new URL('..', import.meta.url));
const project = join(root, '.cache', 'bench', 'load');

const SCRIPT = `const start = process.hrtime.bigint();
require(process.argv[2]);
const milliseconds = Number(process.hrtime.bigint() - start) / 1e6;
process.stdout.write(String(milliseconds));`;

function createProject() {
  rmSync(project, { recursive: true, force: true });
  const copy = (from, to) =>
    cpSync(join(root, from), join(project, 'node_modules', to), { recursive: true });
  for (const part of ['package.json', 'dist']) copy(part, `emitpipe/${part}`);
  copy('node_modules/eventemitter3', 'eventemitter3');
  writeFileSync(join(project, 'package.json'), '{}');
  writeFileSync(join(project, 'load.js'), SCRIPT);
}

const timeOf = (name) =>
  Number(execFileSync(process.execPath, ['load.js', name], { cwd: project }));

export function compareLoading() {
  createProject();
  const rows = ['emitpipe', 'emitpipe/core'].map((entry) => {
    const turns = Array.from({ length: 41 }, () => [entry, 'eventemitter3'].map(timeOf));
    const [ours, theirs] = [0, 1].map((side) => turns.map((turn) => turn[side]));
    const times = [ours, theirs].map((side) => median(side).toFixed(1));
    return [entry, ...times, showRatio(ratioOfMedians(ours, theirs))];
  });
  printTable('Loading', ['require of', 'ms', 'eventemitter3, ms', 'times as long'], rows);
}
