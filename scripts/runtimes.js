// Runs the tests against the packed package on each runtime: `node scripts/runtimes.js [name...]`.
import { cpSync, mkdirSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { passesInChromium } from './chromium.js';
import { install, mocha, root, runChecks, succeeds } from './tools.js';

const project = join(root, '.cache', 'packed');
const inProject = (command, args) => succeeds(command, args, { cwd: project });

/** A project with the tarball installed and a copy of the tests. The tools resolve from above it. */
function createProject() {
  rmSync(project, { recursive: true, force: true });
  mkdirSync(project, { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }\n');
  const packed = succeeds('npm', ['pack', '--silent', '--pack-destination', project]);
  const tarball = readdirSync(project).find((file) => file.endsWith('.tgz'));
  if (!packed || !inProject('npm', ['install', '--silent', `./${tarball}`])) process.exit(1);
  for (const copied of ['test', 'examples', '.mocharc.json'])
    cpSync(join(root, copied), join(project, copied), { recursive: true });
  symlinkSync(join(project, 'node_modules/emitpipe/dist'), join(project, 'dist'), 'junction');
}

// Each runtime's binary comes in an npm package for the platform.
const { platform, arch } = process;
const binary = (name, version, path) => join(install(`${name}@${version}`), name, path);
const passesOn = (command, args) => inProject(command, ['--version']) && inProject(command, args);

const onNode = (version) => () =>
  passesOn(
    binary(
      `node-${platform === 'darwin' && arch === 'arm64' ? 'bin-darwin' : platform}-${arch}`,
      version,
      'bin/node',
    ),
    [mocha, '--expose-gc', 'test/behaviour', 'test/node', 'test/examples'],
  );

const portable = [
  'test/behaviour',
  'test/node/decorators.test.js',
  'test/node/async-context.test.js',
];

const runtimes = {
  node20: onNode(20),
  node22: onNode(22),
  node24: onNode(24),
  node26: onNode(26),
  bun: () =>
    passesOn(binary(`@oven/bun-${platform}-${arch.replace('arm', 'aarch')}`, 'latest', 'bin/bun'), [
      mocha,
      ...portable,
    ]),
  deno: () =>
    passesOn(
      binary(`@deno/${platform}-${arch}${platform === 'linux' ? '-glibc' : ''}`, 'latest', 'deno'),
      ['run', '--allow-all', mocha, ...portable],
    ),
  chromium: () => passesInChromium(project),
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(runtimes);
const unknown = wanted.filter((name) => !Object.hasOwn(runtimes, name));
if (unknown.length)
  throw new Error(`Unknown runtime ${unknown}. Choose from ${Object.keys(runtimes)}`);

createProject();
await runChecks(Object.fromEntries(wanted.map((name) => [name, runtimes[name]])));
