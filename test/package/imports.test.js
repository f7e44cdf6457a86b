import { expect } from 'chai';
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import ts from 'typescript';
import { root } from '../support/processes.js';

/** A module may import from its own folder, and from any in a lower layer. */
const layers = {
  types: 0,
  'lib/platform': 1,
  'lib/core': 2,
  'lib/features': 3,
  'lib/bus': 4,
  'lib/pipeline': 4,
  'lib/testing': 4,
  lib: 5,
};

const files = ['lib', 'types'].flatMap((folder) =>
  readdirSync(join(root, folder), { recursive: true })
    .filter((file) => file.endsWith('.ts'))
    .map((file) => posix.join(folder, file.replaceAll('\\', '/'))),
);

const specifiersOf = (file) =>
  ts
    .preProcessFile(readFileSync(join(root, file), 'utf8'))
    .importedFiles.map(({ fileName }) => fileName);

/** The files that a file imports, in either build. */
const imports = new Map(
  files.map((file) => {
    const stems = specifiersOf(file).map((specifier) =>
      posix.join(posix.dirname(file), specifier).replace(/\.js$/, ''),
    );
    return [
      file,
      stems
        .flatMap((stem) => [`${stem}.ts`, `${stem}.web.ts`])
        .filter((path) => files.includes(path)),
    ];
  }),
);

describe('the imports in the source', () => {
  it('point one way: entry points, features, core, platform, types', () => {
    const edges = [...imports].flatMap(([file, targets]) =>
      targets.map((target) => [file, target].map(posix.dirname)),
    );
    expect(edges).to.deep.include(['lib/core', 'lib/platform']);
    expect(edges.filter(([from, to]) => from !== to && !(layers[from] > layers[to]))).to.eql([]);
  });

  it('have no cycles', () => {
    const left = new Set(files);
    const isLeaf = (file) => imports.get(file).every((target) => !left.has(target));
    for (let leaf; (leaf = [...left].find(isLeaf));) left.delete(leaf);
    expect([...left]).to.eql([]);
  });
});
