// Every `js` and `ts` block in the README and the docs is a whole program. A line that ends in
// `// => text` must print that text, and a sample that is a test must pass.
import { expect } from 'chai';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { mocha } from '../../scripts/tools.js';
import { compileText } from './compile.js';
import { node, root } from './processes.js';

export const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
];
export const textOf = (page) => readFileSync(join(root, page), 'utf8');

export const samplesOf = (page) =>
  [...textOf(page).matchAll(/^```(js|ts)\n([^]*?)^```/gm)].map(([, language, code], index) => ({
    name: `${page.replace(/\W/g, '-')}-${index + 1}`,
    language,
    code,
  }));
export const samples = pages.flatMap(samplesOf);

export function expectPromisedOutput({ name, code }, options, file = compileText(code, name)) {
  const tests = code.match(/^ *(it|test)\(/gm)?.length;
  if (code.includes("from 'chai'"))
    return void expect(node([mocha, file], options)).to.match(new RegExp(` ${tests} passing`));
  const output = node([file], options);
  if (tests) return void expect(output).to.match(new RegExp(`pass ${tests}\n. fail 0`));
  const promised = [...code.matchAll(/\/\/ => (.*)/g)].map(([, line]) => `${line}\n`);
  expect(output).to.equal(promised.join(''));
}
