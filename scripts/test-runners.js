// Tries the timeouts and `record` under Jest's and Vitest's own fake timers.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { install, root, runChecks, succeeds } from './tools.js';

const scenario = join(root, 'test/fixtures/fake-timers.js');

const testWith = (clock) => `
import { checkTimeouts } from ${JSON.stringify(scenario)};
test('timeouts follow the fake clock', async () => {
  ${clock}.useFakeTimers();
  await checkTimeouts((milliseconds) => ${clock}.advanceTimersByTime(milliseconds));
});`;

/** Writes the test where `emitpipe` resolves to this package, and runs it there. */
function passesUnder(command, args, { clock, file, format }) {
  const cwd = join(root, '.cache', 'runners', clock);
  mkdirSync(cwd, { recursive: true });
  const stdin = { contents: testWith(clock), resolveDir: root };
  const { outputFiles } = buildSync({
    stdin,
    format,
    bundle: true,
    platform: 'node',
    external: ['emitpipe'],
    write: false,
  });
  writeFileSync(join(cwd, file), outputFiles[0].text);
  return succeeds(process.execPath, [command, ...args(cwd)], { cwd });
}

const underJest = (environment) => () => {
  const modules = install('jest@30', 'jest-environment-jsdom@30');
  const config = (rootDir) =>
    JSON.stringify({
      rootDir,
      transform: {},
      testRegex: 'test\\.cjs$',
      testEnvironment: join(modules, `jest-environment-${environment}`),
    });
  return passesUnder(join(modules, 'jest/bin/jest.js'), (cwd) => ['--config', config(cwd)], {
    clock: 'jest',
    file: 'timers.test.cjs',
    format: 'cjs',
  });
};

await runChecks({
  Jest: underJest('node'),
  'Jest with jsdom': underJest('jsdom'),
  Vitest: () =>
    passesUnder(
      join(install('vitest@4'), 'vitest/vitest.mjs'),
      (cwd) => ['run', '--globals', '--root', cwd],
      { clock: 'vi', file: 'timers.test.mjs', format: 'esm' },
    ),
});
