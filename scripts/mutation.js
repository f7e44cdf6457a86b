// Runs Stryker over lib/, and fails when too few of the mutants are killed. Name parts to run only
// those. `redis` runs only when it is named: it needs servers, and takes longer than all the others.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { install, root, succeeds } from './tools.js';

/** The share of mutants that must be killed: in the Redis transport, and in all the rest together. */
const FLOORS = { redis: 0.87, rest: 0.9 };

// Every mutant that survives runs all its tests, so the few slow ones are left out. So is one that
// needs the builtins which on-web-build.js takes away.
const QUICK_TESTS =
  '^(?!.*(random programs|naive model|100,000|within a bound |from the moment it|where the runtime has))';
const QUICK_PROCESS_TESTS =
  '^(?!.*(advanced serialisation|makes its link late|from the moment it))';
// The tests that run with two clients keep one, and one each is left of those on several servers.
const QUICK_REDIS_TESTS = '^(?!.*((stream|Redis) with redis |spoilt|slot move|never got))';

const modules = install('@stryker-mutator/core@9', '@stryker-mutator/mocha-runner@9', 'mocha@11');
const nodeTests = (...names) => names.map((name) => `test/node/${name}.test.js`);
const inProcess = (spec, grep = QUICK_TESTS) => ({
  testRunner: 'mocha',
  mochaOptions: { spec: ['test/support/impatient.js', ...spec], grep, 'no-config': true },
  // What a test that timed out has left running goes with its process.
  maxTestRunnerReuse: 200,
});

// Stryker's quick runner does not see into child processes, where these files are tested.
const seenFromOutside = ['lib/core/dispatch/debug.ts', 'lib/platform/caller.ts'];
const processFiles = [
  ...['backlog', 'keep-alive', 'port', 'process'].map((name) => `lib/bridge/channels/${name}.ts`),
  'lib/tools/progress.ts',
];
const hotListFiles = ['lib/core/compiled/*.ts', 'lib/core/dispatch/fast-path.ts'];
const except = (...files) => files.map((file) => `!${file}`);

const parts = {
  node: {
    mutate: [
      'lib/**/*.ts',
      ...except(
        'lib/**/*.web.ts',
        'lib/eslint/**',
        ...processFiles,
        ...hotListFiles,
        ...seenFromOutside,
        'lib/redis/**',
      ),
    ],
    ...inProcess([
      'test/behaviour/*.js',
      ...nodeTests(
        'async-context',
        'decorators',
        'got',
        'host',
        'hot-lists',
        'leak-warnings',
        'link-realms',
        'messages',
        'node-objects',
        'on-error',
        'parity',
        'pipes',
        'stage-rejections',
        'tracers',
        'track',
        'two-copies',
        'unknown-options',
      ),
    ]),
  },
  compiled: {
    mutate: [...hotListFiles, ...except('lib/**/*.web.ts')],
    testRunner: 'mocha',
    mochaOptions: { spec: nodeTests('hot-lists', 'cold-and-hot'), 'no-config': true },
  },
  web: {
    mutate: ['lib/**/*.web.ts'],
    ...inProcess(['test/support/on-web-build.js', ...nodeTests('web-helpers')]),
  },
  lint: {
    mutate: ['lib/eslint/*.ts'],
    buildCommand: 'node scripts/build.js',
    ...inProcess(['test/lint/*.js']),
  },
  process: {
    mutate: processFiles,
    ...inProcess(
      [
        'test/behaviour/bridge.test.js',
        'test/behaviour/link-ports.test.js',
        ...nodeTests('released-peers', 'link-lives', 'link-writes', 'channels'),
      ],
      QUICK_PROCESS_TESTS,
    ),
  },
  // These tests mostly wait for their servers, so many run at once.
  redis: {
    mutate: ['lib/redis/**/*.ts'],
    ...inProcess(
      [
        'writes',
        'group-holding',
        'reads',
        'group',
        'stream',
        'losses',
        'options',
        'clients',
        'bad-days',
        'deployments',
      ].map((name) => `test/redis/${name}.test.js`),
      QUICK_REDIS_TESTS,
    ),
    concurrency: 8,
    timeoutMS: 20_000,
    maxTestRunnerReuse: 20,
    dryRunTimeoutMinutes: 10,
  },
  outside: {
    mutate: seenFromOutside,
    testRunner: 'command',
    commandRunner: {
      command: `node node_modules/mocha/bin/mocha.js ${nodeTests('process')} --grep NODE_DEBUG`,
    },
  },
};

function mutantsOf(name, part) {
  const report = `reports/mutation/${name}`;
  const config = {
    plugins: [join(modules, '@stryker-mutator/mocha-runner/dist/src/index.js')],
    buildCommand: 'node scripts/build.js --no-types',
    ignorePatterns: ['.cache', 'dist', 'coverage'],
    // Keeps Stryker from looking for a TypeScript of its own to rewrite tsconfig.json with.
    tsconfigFile: 'none',
    disableTypeChecks: 'lib/**/*.ts',
    concurrency: 2,
    timeoutMS: 1500,
    reporters: ['progress-append-only', 'json', 'html'],
    jsonReporter: { fileName: `${report}.json` },
    htmlReporter: { fileName: `${report}.html` },
    ...part,
  };
  writeFileSync(join(root, `${report}.config.json`), JSON.stringify(config));
  const stryker = join(modules, '@stryker-mutator/core/bin/stryker.js');
  if (!succeeds(process.execPath, [stryker, 'run', `${report}.config.json`])) process.exit(1);
  const { files } = JSON.parse(readFileSync(join(root, `${report}.json`), 'utf8'));
  return Object.values(files).flatMap(({ mutants }) => mutants);
}

function meetsFloor(names, floor) {
  const mutants = names.flatMap((name) => mutantsOf(name, parts[name]));
  const count = (...statuses) => mutants.filter(({ status }) => statuses.includes(status)).length;
  const killed = count('Killed', 'Timeout');
  const total = killed + count('Survived', 'NoCoverage');
  // Rounded down, so that a score which fails never reads as one that passes.
  const percent = Math.floor((1000 * killed) / total) / 10;
  console.log(`Killed ${killed} of ${total} mutants: ${percent}%, of at least ${100 * floor}%`);
  return total > 0 && killed / total >= floor;
}

const named = process.argv.slice(2);
const unknown = named.filter((name) => !Object.hasOwn(parts, name));
if (unknown.length) throw new Error(`Unknown part ${unknown}. Choose from ${Object.keys(parts)}`);

mkdirSync(join(root, 'reports/mutation'), { recursive: true });
const rest = (named.length ? named : Object.keys(parts)).filter((name) => name !== 'redis');
if (rest.length && !meetsFloor(rest, FLOORS.rest)) process.exitCode = 1;
if (named.includes('redis') && !meetsFloor(['redis'], FLOORS.redis)) process.exitCode = 1;
