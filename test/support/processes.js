import { expect } from 'chai';
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** For a child that adds nothing to the coverage but time and a great deal of data. */
export const UNCOVERED = { ...process.env, NODE_V8_COVERAGE: '' };

export function spawn(command, args, { env, cwd = root } = {}) {
  return spawnSync(command, args, {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, ...env },
    timeout: 300_000,
  });
}

/** Runs a command that must succeed, and returns what it printed. */
export function run(command, args, options) {
  const { status, stdout, stderr } = spawn(command, args, options);
  expect(status, `${stdout}\n${stderr}`).to.equal(0);
  return stdout;
}

export const node = (args, options) => run(process.execPath, args, options);

/** Runs a function's source as a CommonJS script, in a process that may fail. */
export function spawnScript(script, { args = [], flags = [], env } = {}) {
  const source = `(${script})(...${JSON.stringify(args)})`;
  return spawn(process.execPath, [...flags, '-e', source], { env });
}
