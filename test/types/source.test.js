// These use the project's own TypeScript, whatever the matrix has chosen.
import { expect } from 'chai';
import { join } from 'node:path';
import ts from 'typescript';
import { root } from '../support/processes.js';

/** A language service over the project, where `edits` gives some files another text. */
function serviceOf(files, options, edits) {
  const read = (path) => (edits[path] ?? String)(ts.sys.readFile(path) ?? '');
  return ts.createLanguageService({
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    fileExists: (path) => path in edits || ts.sys.fileExists(path),
    getCompilationSettings: () => options,
    getScriptFileNames: () => files,
    getScriptVersion: () => '',
    getScriptSnapshot: (path) => ts.ScriptSnapshot.fromString(read(path)),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
  });
}

describe('a hover with no map', function () {
  this.timeout(120_000);

  it('shows plain parameters', () => {
    const file = join(root, 'hover.mts');
    const text =
      "import Emitter from 'emitpipe'; new Emitter().on('a', () => {}).off('a', () => {}).emit('a');";
    const options = { strict: true, types: [], module: ts.ModuleKind.NodeNext };
    const service = serviceOf([file], options, { [file]: () => text });
    const parametersOf = (method) => {
      const { displayParts } = service.getQuickInfoAtPosition(
        file,
        text.indexOf(`.${method}(`) + 1,
      );
      return /\(eventName.*?(?=, options|\): )/.exec(ts.displayPartsToString(displayParts))[0];
    };
    expect(['on', 'off', 'emit'].map(parametersOf)).to.eql([
      '(eventName: PropertyKey, listener: (this: any, ...args: any[]) => unknown',
      '(eventName: PropertyKey, listener: (...args: any[]) => unknown',
      '(eventName: PropertyKey, ...args: any[]',
    ]);
  });
});

describe('the compiler', function () {
  this.timeout(120_000);
  const { config } = ts.readConfigFile(join(root, 'tsconfig.json'), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);

  const members = {
    'a method of the core': ['lib/core/methods.ts', 'types/core-emitter.ts', 'eventNames'],
    'an added method': ['lib/features/emitter.ts', 'types/emitter.ts', 'emitResult'],
    'a static': ['lib/core/define.ts', 'types/statics.ts', 'EventPipe'],
  };
  for (const [kind, [source, declaration, name]] of Object.entries(members)) {
    const errorsWith = (edit) => {
      const service = serviceOf([join(root, source)], options, { [join(root, declaration)]: edit });
      return service
        .getSemanticDiagnostics(join(root, source))
        .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, ' '))
        .join();
    };
    const line = new RegExp(`^  ${name}\\b`, 'm');

    it(`finds ${kind} that is declared but not implemented, and the reverse`, () => {
      expect(errorsWith((text) => text.replace(line, '  missing: unknown;\n$&'))).to.include(
        'missing',
      );
      expect(errorsWith((text) => text.replace(line, '  renamed'))).to.include(
        `'${name}' does not exist`,
      );
    });
  }
});
