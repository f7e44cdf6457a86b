import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { root } from './processes.js';
import { scratchFolder } from './scratch.js';

/** Compiles TypeScript to a module inside the package, where `emitpipe` resolves. Returns its path. */
export function compileText(text, name, options) {
  const compilerOptions = { target: 'es2022', module: 'esnext', ...options };
  const folder = scratchFolder('compiled');
  const path = join(folder, `${name}.mjs`);
  writeFileSync(path, ts.transpileModule(text, { compilerOptions }).outputText);
  return path;
}

export function importTypeScript(file, name, options) {
  return import(pathToFileURL(compileText(readFileSync(join(root, file), 'utf8'), name, options)));
}
