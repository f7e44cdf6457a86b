import plugin from 'emitpipe/eslint';
import { Linter } from 'eslint';
import { join } from 'node:path';
import typescript from 'typescript-eslint';
import { root } from '../support/processes.js';

const folder = join(root, 'test/fixtures/lint');
const file = join(folder, 'listeners.ts');
const linter = new Linter({ cwd: folder });

export function configOf(name, parserOptions = { project: './tsconfig.json' }) {
  const languageOptions = {
    parser: typescript.parser,
    parserOptions: {
      ...parserOptions,
      tsconfigRootDir: folder,
      disallowAutomaticSingleRunInference: true,
    },
  };
  return [plugin.configs[name], { files: ['**/*.ts'], languageOptions }];
}

export const lint = (code, config) => linter.verify(code, config, file);
export const fix = (code, config) => linter.verifyAndFix(code, config, file).output;

/** Reports what the compiler refuses, since a rule also leaves alone what a slip has made `any`. */
export const compilerErrors = {
  plugins: { compiler: { rules: { errors: { create: reportCompilerErrors } } } },
  rules: { 'compiler/errors': 'error' },
};

function reportCompilerErrors(context) {
  const { program, esTreeNodeToTSNodeMap } = context.sourceCode.parserServices;
  return {
    Program(node) {
      const errors = program.getSemanticDiagnostics(esTreeNodeToTSNodeMap.get(node));
      // The parser turns on the checks for unused names.
      for (const { messageText, reportsUnnecessary } of errors) {
        if (!reportsUnnecessary)
          context.report({ node, message: messageText.messageText ?? messageText });
      }
    },
  };
}
