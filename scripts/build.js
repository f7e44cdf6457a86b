// Compiles lib/ twice: to CommonJS for Node, and to ES modules for the web.
import { spawnSync } from 'node:child_process';
import { readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { writeFacades } from './facades.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
const filesIn = (folder) =>
  readdirSync(folder, { recursive: true }).map((file) => `${folder}/${file}`);
const remove = (path) => rmSync(path, { recursive: true, force: true });

function compile(project) {
  const args = [tsc, '-p', project, '--noEmit', 'false'];
  if (spawnSync(process.execPath, args, { stdio: 'inherit' }).status !== 0) process.exit(1);
}

remove('dist');

compile('tsconfig.json');
writeFileSync('dist/node/package.json', '{ "type": "commonjs", "sideEffects": false }\n');
// A type-only module compiles to an empty script.
filesIn('dist/node/types')
  .filter((file) => file.endsWith('.js'))
  .forEach(remove);

compile('tsconfig.web.json');
remove('dist/web/types');
// On the web, `name.web.ts` takes the place of `name.ts`.
for (const file of filesIn('dist/web').filter((file) => file.endsWith('.web.js'))) {
  writeFileSync(file.replace(/\.web\.js$/, '.js'), `export * from './${basename(file)}';\n`);
}

writeFacades(
  readdirSync('lib')
    .filter((file) => file.endsWith('.ts'))
    .map((file) => basename(file, '.ts')),
);
