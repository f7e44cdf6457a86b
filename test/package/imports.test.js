import { expect } from 'chai';
import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import ts from 'typescript';
import { root } from '../support/processes.js';

/** A module may import from its own room, and from any in a lower layer. */
const layers = [
  ['types'],
  ['lib/platform'],
  ['lib/tools'],
  ['lib/platform/events'],
  ['lib/core/compiled'],
  ['lib/core/listeners'],
  ['lib/core/dispatch'],
  ['lib/core'],
  ['lib/subscriptions'],
  ['lib/features'],
  ['lib/bus', 'lib/pipeline', 'lib/testing', 'lib/eslint', 'lib/bridge'],
  ['lib/redis'],
  ['lib'],
];

const roomOf = (file) =>
  posix.dirname(file).replace(/^(lib\/(?:subscriptions|features|bridge|redis|testing))\/.*/, '$1');
const layerOf = (room) => layers.findIndex((rooms) => rooms.includes(room));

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
      targets.map((target) => [file, target].map(roomOf)),
    );
    expect(edges).to.deep.include(['lib/core', 'lib/tools']);
    expect(
      edges.filter(
        ([from, to]) => from !== to && !(layerOf(from) > layerOf(to) && layerOf(to) >= 0),
      ),
    ).to.eql([]);
  });

  it('of links reach no feature', () => {
    const ofLinks = files.filter((file) => /^lib\/(bridge|redis)\//.test(file));
    expect(ofLinks.flatMap((file) => imports.get(file)).map(roomOf))
      .to.include('lib/subscriptions')
      .and.not.to.include('lib/features');
  });

  it('have no cycles', () => {
    const left = new Set(files);
    const isLeaf = (file) => imports.get(file).every((target) => !left.has(target));
    for (let leaf; (leaf = [...left].find(isLeaf));) left.delete(leaf);
    expect([...left]).to.eql([]);
  });
});

describe('a top-level name in lib/', () => {
  const DECLARATION =
    /^(?:export )?(?:async |abstract )?(?:function|const|let|class|interface|type) (\w+)/gm;
  // An entry point exports these under the name of what it makes them from.
  const EXPORTED_AGAIN = ['EventEmitter', 'EventEmitterAsyncResource', 'init', 'listenerCount'];

  it('stands for one thing', () => {
    const names = files
      .filter((file) => file.startsWith('lib/') && !file.endsWith('.web.ts'))
      .map((file) => readFileSync(join(root, file), 'utf8').matchAll(DECLARATION))
      .flatMap((matches) => [...new Set([...matches].map(([, name]) => name))]);
    const repeated = names.filter((name, index) => names.indexOf(name) !== index);
    expect(repeated).to.have.members(EXPORTED_AGAIN);
  });
});
