// Runs ESLint on a small project that is set up as the manual says.
import { expect } from 'chai';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, spawn } from '../support/processes.js';
import { samples, textOf } from '../support/samples.js';

const BODY =
  "const seen = new Set();\nnew EventEmitter().on('a', () => seen.delete(1)).on('a', () => {});\n";
const IMPORTING = `import { EventEmitter } from 'emitpipe';\n${BODY}`;
const REQUIRING = `const { EventEmitter } = require('emitpipe');\n${BODY}`;
const [, projectConfig] = /^```json\n([^]*?)^```/m.exec(textOf('docs/lint.md'));

const projects = {
  TypeScript: ['eslint.config.js', 'tsconfig.json', { 'app.ts': IMPORTING }],
  JavaScript: ['eslint.config.mjs', 'jsconfig.json', { 'app.js': IMPORTING, 'old.cjs': REQUIRING }],
};

describe('the lint recipe', function () {
  this.timeout(120_000);

  for (const [language, [eslintConfig, compilerConfig, sources]] of Object.entries(projects)) {
    for (const config of ['recommended', 'strict'])
      it(`finds an incidental return in a ${language} project, under ${config}`, () => {
        const cwd = join(root, '.cache', 'lint-recipe');
        rmSync(cwd, { recursive: true, force: true });
        mkdirSync(cwd, { recursive: true });
        const { code } = samples.find((sample) => sample.code.startsWith(`// ${eslintConfig}\n`));
        const files = {
          [eslintConfig]: code.replace('recommended', config),
          [compilerConfig]: projectConfig,
          ...sources,
        };
        for (const [file, text] of Object.entries(files)) writeFileSync(join(cwd, file), text);

        const eslint = join(root, 'node_modules/eslint/bin/eslint.js');
        const { stdout } = spawn(process.execPath, [eslint, '--format', 'json', '.'], { cwd });
        const reports = JSON.parse(stdout).flatMap(({ filePath, messages }) =>
          messages.map(({ messageId, message }) => [filePath, messageId ?? message]),
        );
        expect(reports).to.eql(Object.keys(sources).map((file) => [join(cwd, file), 'incidental']));
      });
  }
});
