// Slow or large tools are installed on first use, so that `npm ci` stays quick.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('..', import.meta.url));

/** Runs a command with its output shown, and returns whether it succeeded. */
export function succeeds(command, args, { cwd = root, env } = {}) {
  return (
    spawnSync(command, args, { cwd, stdio: 'inherit', env: { ...process.env, ...env } }).status ===
    0
  );
}

/** Installs packages under `.cache/tools`, and returns their `node_modules`. */
export function install(...specs) {
  const folder = join(root, '.cache', 'tools', specs.join('+').replace(/[^\w.+-]/g, '_'));
  const marker = join(folder, 'installed');
  if (!existsSync(marker)) {
    mkdirSync(folder, { recursive: true });
    writeFileSync(join(folder, 'package.json'), '{ "private": true }\n');
    const args = ['install', '--ignore-scripts', '--loglevel=error', ...specs];
    if (!succeeds('npm', args, { cwd: folder })) throw new Error(`Could not install ${specs}`);
    writeFileSync(marker, '');
  }
  return join(folder, 'node_modules');
}

function giveVerdicts(passes) {
  console.log();
  for (const [name, passed] of passes) {
    if (!passed) process.exitCode = 1;
    console.log(`${passed ? 'ok    ' : 'FAILED'} ${name}`);
  }
}

/** Runs each named check, prints the verdicts, and sets the exit code. */
export async function runChecks(checks) {
  const passes = new Map();
  for (const [name, check] of Object.entries(checks)) {
    console.log(`\n== ${name}`);
    passes.set(name, await check());
  }
  giveVerdicts(passes);
}

function outcomeOf([command, args, { env } = {}]) {
  const child = spawn(command, args, { cwd: root, env: { ...process.env, ...env } });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => (output += text));
  }
  return once(child, 'close').then(([status]) => ({ output, passed: status === 0 }));
}

/** As `runChecks`, for commands, with one on each core. Each one's output is shown when it ends. */
export async function runSideBySide(commands) {
  const waiting = Object.keys(commands);
  const passes = new Map();
  async function work() {
    while (waiting.length) {
      const name = waiting.shift();
      const start = performance.now();
      const { output, passed } = await outcomeOf(commands[name]);
      const seconds = Math.round((performance.now() - start) / 1000);
      console.log(`\n== ${name}, in ${seconds} s\n${output}`);
      passes.set(name, passed);
    }
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  giveVerdicts(passes);
}

export const mocha = join(root, 'node_modules/mocha/bin/mocha.js');
