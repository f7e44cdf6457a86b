// Compiles the same type tests with the constructors imported in each way.
import { expect } from 'chai';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../support/processes.js';
import { typeCheck } from '../support/type-check.js';

const files = readdirSync(join(root, 'test/types/anywhere')).filter((name) =>
  name.endsWith('.mts'),
);

const DEFAULT_IMPORT = /^import (\w+)(?:, (\{[^}]*\}))? from '(emitpipe(?:\/core)?)';/gm;

const forms = {
  default: { extension: 'mts', declare: (name, entry) => `import ${name} from '${entry}';` },
  named: {
    extension: 'mts',
    declare: (name, entry) => `import { EventEmitter as ${name} } from '${entry}';`,
  },
  require: { extension: 'cts', declare: (name, entry) => `import ${name} = require('${entry}');` },
  'named, in CommonJS': {
    extension: 'cts',
    declare: (name, entry) => `import { EventEmitter as ${name} } from '${entry}';`,
  },
};

// What one constructor has, and the other has not, is no fault.
const ONLY_MAIN = /(\.|override )(all|waitFor|pipe|emitResult|emitAsync)\b|\btill\b|\btap\./;
const ONLY_CORE = /the core has no extras|^ {2}all = 1|^ {2}pipe\(destination/;
// Nor is a top-level `await` in CommonJS, or that only the default import is a namespace of types.
const NO_FAULT = /TS1309|being used as a namespace|'throughDefault'/;

function errorsThrough({ extension, declare }, constructor) {
  const texts = {};
  const edit = ({ read, write }) => {
    for (const file of files) {
      const path = `anywhere/as-${file.replace(/mts$/, extension)}`;
      texts[path] = read(`anywhere/${file}`)
        .replace(
          DEFAULT_IMPORT,
          (_, name, others = '{}', entry) =>
            `${declare(name, constructor)} import ${others} from '${entry}';`,
        )
        .replace('./expect.mjs', `./as-expect.${extension.replace('t', 'j')}`);
      write(path, texts[path]);
    }
  };
  const excused = constructor === 'emitpipe' ? ONLY_CORE : ONLY_MAIN;
  return typeCheck(['anywhere/as-*'], { nodeTypes: false, edit, options: { skipLibCheck: true } })
    .split('\n')
    .filter((error) => {
      if (/^( |$)/.test(error) || NO_FAULT.test(error)) return false;
      const [, path, number] = /(anywhere\/.*?)\((\d+),/.exec(error) ?? [];
      const [line, next] = texts[path]?.split('\n').slice(number - 1) ?? [''];
      return !excused.test(line.includes('@ts-expect-error') ? `${line} ${next}` : line);
    });
}

for (const constructor of ['emitpipe', 'emitpipe/core']) {
  describe(`the constructor of ${constructor}`, function () {
    this.timeout(120_000);
    for (const [name, form] of Object.entries(forms)) {
      it(`passes the type tests when its import is ${name}`, () => {
        expect(errorsThrough(form, constructor)).to.eql([]);
      });
    }
  });
}
