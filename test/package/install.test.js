import { expect } from 'chai';
import { buildSync, transformSync } from 'esbuild';
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { runInNewContext } from 'node:vm';
import { node, root, run } from '../support/processes.js';
import { expectPromisedOutput, samplesOf } from '../support/samples.js';

const PROGRAM = `
import Imported, { waitFor } from 'emitpipe';
import { bus } from 'emitpipe/bus';
import required from './required.cjs';

const emitter = new Imported().on('a', (value) => [value * 2], 1);
waitFor(emitter, 'a').then((args) => console.log(args[0], required.Main === Imported, required.bus === bus));
emitter.emit('a', 21);
`;
const REQUIRED = `module.exports = { Main: require('emitpipe'), bus: require('emitpipe/bus').bus };`;

const FIRST_PAGES = [
  'README.md',
  'docs/guide-replace.md',
  'docs/guide-service.md',
  'docs/guide-tests.md',
];

describe('the package, outside the checkout', function () {
  this.timeout(600_000);
  let folder, repository, tarball;

  before(() => {
    folder = mkdtempSync(join(tmpdir(), 'emitpipe-'));
    // A copy, since packing rebuilds dist/ and a git install takes only what is committed.
    repository = join(folder, 'repository');
    const files = run('git', ['ls-files', '--cached', '--others', '--exclude-standard'])
      .trim()
      .split('\n');
    for (const file of files) cpSync(join(root, file), join(repository, file));
    const git = (...args) =>
      run('git', ['-c', 'user.name=test', '-c', 'user.email=test@example.invalid', ...args], {
        cwd: repository,
      });
    git('init', '--quiet');
    git('add', '.');
    git('commit', '--quiet', '--no-gpg-sign', '--message=Copy');
    symlinkSync(join(root, 'node_modules'), join(repository, 'node_modules'), 'junction');
    run('npm', ['pack', '--pack-destination', folder], { cwd: repository });
    tarball = join(
      folder,
      readdirSync(folder).find((file) => file.endsWith('.tgz')),
    );
  });
  after(() => rmSync(folder, { recursive: true, force: true }));

  function projectWith(name, spec) {
    const cwd = join(folder, name);
    mkdirSync(cwd);
    const files = {
      'package.json': '{ "private": true }',
      'main.mjs': PROGRAM,
      'required.cjs': REQUIRED,
    };
    for (const [file, text] of Object.entries(files)) writeFileSync(join(cwd, file), text);
    run('npm', ['install', '--prefer-offline', spec], { cwd });
    return cwd;
  }

  function expectToRunIn(cwd) {
    for (const page of FIRST_PAGES) expect(samplesOf(page), page).not.to.eql([]);
    expect(node(['main.mjs'], { cwd })).to.equal('42 true true\n');
    for (const sample of FIRST_PAGES.flatMap(samplesOf)) {
      writeFileSync(join(cwd, 'sample.mjs'), transformSync(sample.code, { loader: 'ts' }).code);
      expectPromisedOutput(sample, { cwd }, 'sample.mjs');
    }
  }

  it('runs the samples of the README and the guides when installed from the tarball, and brings no dependencies', () => {
    const cwd = projectWith('from-tarball', tarball);
    expectToRunIn(cwd);
    expect(readdirSync(join(cwd, 'node_modules')).filter((name) => !name.startsWith('.'))).to.eql([
      'emitpipe',
    ]);
  });

  it("lets a library's emitted declarations name every inferred type", () => {
    const cwd = projectWith('library', tarball);
    const tsc = join(root, 'node_modules/typescript/bin/tsc');
    const flags = ['--declaration', '--emitDeclarationOnly', '--strict', '--module', 'nodenext'];
    for (const [extension, lib] of [
      ['mts', 'es2022'],
      ['cts', 'esnext'],
    ]) {
      cpSync(join(root, 'test/types/anywhere/library.mts'), join(cwd, `library.${extension}`));
      node([tsc, ...flags, '--lib', lib, `library.${extension}`], { cwd });
      expect(readFileSync(join(cwd, `library.d.${extension}`), 'utf8')).not.to.include('dist/');
    }
  });

  it('runs the samples of the README and the guides when installed from a git URL', () => {
    expectToRunIn(projectWith('from-git', `git+${pathToFileURL(repository)}`));
  });

  it('bundles for a browser as one copy, with nothing from Node and no generated code', async () => {
    const entryPoints = [join(projectWith('bundled', tarball), 'main.mjs')];
    const [{ text }] = buildSync({
      entryPoints,
      bundle: true,
      platform: 'browser',
      write: false,
    }).outputFiles;
    expect(text).not.to.match(/new Function|\beval\(|\bprocess\./);
    const printed = await new Promise((resolve) =>
      runInNewContext(text, { console: { log: (...args) => resolve(args) } }),
    );
    expect(printed).to.eql([42, true, true]);
  });

  it('packs only what users need', () => {
    const files = run('tar', ['-tzf', tarball]).trim().split('\n');
    expect([...new Set(files.map((file) => file.split('/')[1]))]).to.have.members([
      ...['CHANGELOG.md', 'LICENSE', 'README.md', 'package.json'],
      ...['dist', 'docs', 'examples', 'lib', 'types'],
    ]);
  });

  it('has a lockfile that names no registry', () => {
    expect(readFileSync(join(root, 'package-lock.json'), 'utf8')).not.to.include('"resolved"');
  });
});
