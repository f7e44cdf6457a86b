// Writes the small files that `exports` points at. They give `require` and `import` one and the
// same copy of each entry point, and make `require` return the constructor, as `node:events` does.
// Outside Node, `#entry/*` sends a bundler's `require` to the ES modules, and that of a loader
// which cannot read them, such as Jest's with jsdom, to the CommonJS build.
import { writeFileSync } from 'node:fs';
import ts from 'typescript';

function exportsOf(program, file) {
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(file));
  const isValue = (symbol) =>
    (symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol).flags &
    ts.SymbolFlags.Value;
  const symbols = checker.getExportsOfModule(module).filter(({ name }) => name !== 'default');
  return {
    names: symbols.map(({ name }) => name),
    values: symbols.filter(isValue).map(({ name }) => name),
  };
}

function plainFacades(entry, { values }) {
  const source = `'./lib/${entry}.js'`;
  return {
    [`node/${entry}.cjs`]: `module.exports = require(${source});`,
    [`node/${entry}.mjs`]: `export { ${values.join(', ')} } from ${source};`,
    [`node/${entry}.d.cts`]: `export * from ${source};`,
    [`node/${entry}.d.mts`]: `export * from ${source};`,
    [`web/${entry}.cjs`]: `module.exports = require('#entry/${entry}');`,
  };
}

function constructorFacades(entry, { names, values }) {
  const source = `'./lib/${entry}.js'`;
  const others = names.filter((name) => name !== 'EventEmitter').join(', ');
  return {
    [`node/${entry}.cjs`]: `module.exports = require(${source}).EventEmitter;`,
    [`node/${entry}.mjs`]: `export { EventEmitter as default, ${values.join(', ')} } from ${source};`,
    [`node/${entry}.d.cts`]: `import { EventEmitter as Base, ${others} } from ${source};
/** Node's EventEmitter, with priorities, listener options and the pipeline. */
declare class EventEmitter<Own extends EventMap<Own> = any, Extra extends EventMap<Extra> = {}> extends Base<Own, Extra> {}
declare namespace EventEmitter {
  export { Base as EventEmitter, ${others} };
}
export = EventEmitter;`,
    [`node/${entry}.d.mts`]: `import EventEmitter from './${entry}.cjs';
export default EventEmitter;
export * from ${source};`,
    [`web/${entry}.cjs`]: `module.exports = require('#entry/${entry}').EventEmitter;`,
  };
}

export function writeFacades(entries) {
  const declarationsOf = (entry) => `dist/node/lib/${entry}.d.ts`;
  const program = ts.createProgram(entries.map(declarationsOf), { types: [], noLib: true });
  for (const entry of entries) {
    const exported = exportsOf(program, declarationsOf(entry));
    const facades = exported.values.includes('EventEmitter') ? constructorFacades : plainFacades;
    for (const [path, text] of Object.entries(facades(entry, exported))) {
      writeFileSync(`dist/${path}`, `${text}\n`);
    }
  }
}
