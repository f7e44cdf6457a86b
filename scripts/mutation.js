// Runs Stryker over lib/, and fails when fewer than 90% of the mutants are killed.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { install, root, succeeds } from './tools.js';

const LEAST_SCORE = 0.9;

const modules = install('@stryker-mutator/core@9', '@stryker-mutator/mocha-runner@9', 'mocha@11');
const nodeTests = (...names) => names.map((name) => `test/node/${name}.test.js`);
const inProcess = (...spec) => ({ testRunner: 'mocha', mochaOptions: { spec, 'no-config': true } });

// Stryker's quick runner does not see into child processes, where these files are tested.
const seenFromOutside = ['lib/core/debug.ts', 'lib/platform/host.ts'];

const parts = {
  node: {
    mutate: ['lib/**/*.ts', '!lib/**/*.web.ts', ...seenFromOutside.map((file) => `!${file}`)],
    ...inProcess(
      'test/behaviour/*.js',
      ...nodeTests('async-context', 'decorators', 'fast-tier', 'node-objects', 'parity'),
    ),
  },
  web: { mutate: ['lib/**/*.web.ts'], ...inProcess('test/support/on-web-build.js') },
  outside: {
    mutate: seenFromOutside,
    testRunner: 'command',
    commandRunner: {
      command: `node node_modules/mocha/bin/mocha.js --bail ${nodeTests('process', 'parity').join(' ')} test/behaviour`,
    },
  },
};

function mutantsOf(name, part) {
  const report = `reports/mutation/${name}`;
  const config = {
    ...part,
    plugins: [join(modules, '@stryker-mutator/mocha-runner/dist/src/index.js')],
    buildCommand: 'node scripts/build.js',
    ignorePatterns: ['.cache', 'dist', 'coverage'],
    // Keeps Stryker from looking for a TypeScript of its own to rewrite tsconfig.json with.
    tsconfigFile: 'none',
    disableTypeChecks: 'lib/**/*.ts',
    concurrency: 2,
    reporters: ['progress-append-only', 'json', 'html'],
    jsonReporter: { fileName: `${report}.json` },
    htmlReporter: { fileName: `${report}.html` },
  };
  writeFileSync(join(root, `${report}.config.json`), JSON.stringify(config));
  const stryker = join(modules, '@stryker-mutator/core/bin/stryker.js');
  if (!succeeds(process.execPath, [stryker, 'run', `${report}.config.json`])) process.exit(1);
  const { files } = JSON.parse(readFileSync(join(root, `${report}.json`), 'utf8'));
  return Object.values(files).flatMap(({ mutants }) => mutants);
}

mkdirSync(join(root, 'reports/mutation'), { recursive: true });
const mutants = Object.entries(parts).flatMap(([name, part]) => mutantsOf(name, part));
const count = (...statuses) => mutants.filter(({ status }) => statuses.includes(status)).length;
const killed = count('Killed', 'Timeout');
const total = killed + count('Survived', 'NoCoverage');
console.log(`Killed ${killed} of ${total} mutants: ${((100 * killed) / total).toFixed(1)}%`);
if (killed / total < LEAST_SCORE) process.exitCode = 1;
