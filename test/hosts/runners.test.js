import { expect } from 'chai';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { install, mocha } from '../../scripts/tools.js';
import { spawn } from '../support/processes.js';
import { inProject } from './project.js';

const jestConfig = () => ({
  rootDir: inProject('runners'),
  transform: {},
  testRegex: 'jest\\.cjs$',
});

// For each runner: its arguments, its count of the tests, and the lines of its own diff that changed.
const runners = {
  mocha: {
    args: () => [mocha, '--no-config', 'mocha.cjs'],
    count: /4 passing.*\n +1 failing/,
    diff: ['-      "state": "declined"', '+      "state": "accepted"'],
  },
  'node:test': {
    args: () => ['--test-reporter=spec', 'node.cjs'],
    count: /pass 4\n. fail 1/,
    diff: [
      "+ 'paid' [ { id: 7, at: 5, state: 'declined', note: 'ignored' } ]",
      `- 'paid' [ { id: 7, at: typeOf("number"), state: 'accepted' } ]`,
    ],
  },
  Jest: {
    args: () => [
      join(install('jest@30', 'jest-environment-jsdom@30'), 'jest/bin/jest.js'),
      `--config=${JSON.stringify(jestConfig())}`,
    ],
    count: /1 failed, 4 passed/,
    diff: ['-       "state": "accepted",', '+       "state": "declined",'],
  },
  Vitest: {
    args: () => [join(install('vitest@4'), 'vitest/vitest.mjs'), 'run', '--globals', '--root=.'],
    count: /1 failed \| 4 passed/,
    diff: ['-       "state": "accepted",', '+       "state": "declined",'],
  },
};

for (const [runner, { args, count, diff }] of Object.entries(runners)) {
  describe(`a test in ${runner}`, () => {
    let output;
    before(() => {
      const { stdout, stderr } = spawn(process.execPath, args(), { cwd: inProject('runners') });
      output = stripVTControlCharacters(stdout + stderr);
    });

    it("works with the runner's matchers and spies", () => {
      expect(output).to.match(count);
    });

    it('prints a diff of just what counts for a failed exactly, and points at its line', () => {
      const lines = output.split('\n').map((line) => line.trim());
      expect(lines).to.include.members(diff);
      expect(lines.filter((line) => /^[+-] +"/.test(line) && !diff.includes(line))).to.eql([]);
      expect(output).to.match(/scenario\.cjs:\d+/);
    });
  });
}
