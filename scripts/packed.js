// A user's project, with the packed package installed. Our own tools resolve from above it.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { install, root, succeeds } from './tools.js';

export function createProject(name) {
  const project = join(root, '.cache', name);
  rmSync(project, { recursive: true, force: true });
  mkdirSync(project, { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }\n');
  const packed = succeeds('npm', ['pack', '--silent', '--pack-destination', project]);
  const tarball = readdirSync(project).find((file) => file.endsWith('.tgz'));
  if (packed && succeeds('npm', ['install', '--silent', `./${tarball}`], { cwd: project }))
    return project;
  throw new Error('Could not install the packed package');
}

// Each runtime's binary comes in an npm package for the platform.
const { platform, arch } = process;
const binary = (name, version, path) => join(install(`${name}@${version}`), name, path);

export const runtimeBinaries = {
  node: (version) =>
    binary(
      `node-${platform === 'darwin' && arch === 'arm64' ? 'bin-darwin' : platform}-${arch}`,
      version,
      'bin/node',
    ),
  bun: () => binary(`@oven/bun-${platform}-${arch.replace('arm', 'aarch')}`, 'latest', 'bin/bun'),
  deno: () =>
    binary(`@deno/${platform}-${arch}${platform === 'linux' ? '-glibc' : ''}`, 'latest', 'deno'),
};
