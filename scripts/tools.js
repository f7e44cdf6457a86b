// Slow or large tools are installed on first use, so that `npm ci` stays quick.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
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

/** Runs each named check, prints the verdicts, and sets the exit code. */
export async function runChecks(checks) {
  const verdicts = [];
  for (const [name, check] of Object.entries(checks)) {
    console.log(`\n== ${name}`);
    const passed = await check();
    if (!passed) process.exitCode = 1;
    verdicts.push(`${passed ? 'ok    ' : 'FAILED'} ${name}`);
  }
  console.log(`\n${verdicts.join('\n')}`);
}

export const mocha = join(root, 'node_modules/mocha/bin/mocha.js');
