// Writes the declarations that the entry points reach, with a facade for `import` and `require`.
import { relative, resolve } from 'node:path';
import ts from 'typescript';
import { entries, mainExports, write } from './entries.js';

const FOLDER = 'dist/types';

function exportedNames(program, entry) {
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(`lib/${entry}.ts`));
  return checker.getExportsOfModule(module).map(({ name }) => name);
}

function facadesOf(entry, names) {
  const source = `'./lib/${entry}.js'`;
  if (!mainExports[entry]) return Array(2).fill(`export * from ${source};`);
  const esm = `import main from './${entry}.cjs';\nexport default main;\nexport * from ${source};`;
  if (mainExports[entry] === 'default') return [`import main from ${source};\nexport = main;`, esm];

  // The class inherits the last three, in the form that a subclass may override.
  const leftOut = ['EventEmitter', 'default', 'init', 'on', 'once'];
  const others = names.filter((name) => !leftOut.includes(name)).join(', ');
  const commonJs = `import { EventEmitter as Base, ${others} } from ${source};
/**
 * Node's EventEmitter, with priorities, listener options and the pipeline.
 * @example
 * new EventEmitter().on('order', (id) => console.log(id)).emit('order', 7);
 */
declare class EventEmitter<Own extends EventTypes<Own> = any, Extra extends EventTypes<Extra> = {}> extends Base<Own, Extra> {}
declare namespace EventEmitter {
  export { Base as EventEmitter, ${others} };
}
export = EventEmitter;`;
  return [commonJs, esm];
}

function writeReachable(declarations) {
  const reached = new Set(entries.map((entry) => resolve(FOLDER, `lib/${entry}.d.ts`)));
  for (const path of reached) {
    write(path, declarations.get(path));
    for (const { fileName } of ts.preProcessFile(declarations.get(path)).importedFiles) {
      if (fileName.startsWith('.'))
        reached.add(resolve(path, '..', fileName.replace(/js$/, 'd.ts')));
    }
  }
}

export function writeDeclarations() {
  const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile);
  const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, '.');
  // `npm run typecheck` does the checking, so the build need not wait for it.
  const emitting = { noEmit: false, noCheck: true, emitDeclarationOnly: true, outDir: FOLDER };
  const program = ts.createProgram(fileNames, { ...options, ...emitting });
  const declarations = new Map();
  const { diagnostics } = program.emit(undefined, (path, text) =>
    declarations.set(resolve(path), text),
  );
  for (const { file, messageText } of diagnostics) {
    throw new Error(
      `${relative('.', file.fileName)}: ${ts.flattenDiagnosticMessageText(messageText)}`,
    );
  }

  writeReachable(declarations);
  write(`${FOLDER}/package.json`, '{ "type": "commonjs" }');
  for (const entry of entries) {
    const [commonJs, esm] = facadesOf(entry, exportedNames(program, entry));
    write(`${FOLDER}/${entry}.d.cts`, commonJs);
    write(`${FOLDER}/${entry}.d.mts`, esm);
  }
}
