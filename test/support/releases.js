// Each archive is `git archive --format=tar.gz <its commit> lib`: the source of a release, as it was.
import { buildSync } from 'esbuild';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { root, run } from './processes.js';
import { scratchFolder } from './scratch.js';

const ENTRIES = ['index', 'bridge', 'bus', 'testing', 'redis'];

/** Builds a released version into one file, with the exports of its main entry points. */
export function buildRelease(version) {
  const folder = scratchFolder(`release-${version}`);
  run('tar', ['-xzf', join(root, `test/fixtures/released/${version}.tar.gz`), '-C', folder]);
  const outfile = join(folder, 'release.cjs');
  const contents = ENTRIES.map((entry) => `export * from './lib/${entry}.ts';`).join('\n');
  buildSync({
    stdin: { contents, resolveDir: folder },
    bundle: true,
    platform: 'node',
    target: 'es2022',
    outfile,
  });
  return outfile;
}

export const loadRelease = (version) => createRequire(import.meta.url)(buildRelease(version));
