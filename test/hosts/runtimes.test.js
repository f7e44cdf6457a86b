import { expect } from 'chai';
import { buildSync } from 'esbuild';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runtimeBinaries } from '../../scripts/packed.js';
import { install } from '../../scripts/tools.js';
import { node, run, spawn } from '../support/processes.js';
import { inProject } from './project.js';

describe('Jest', () => {
  for (const environment of ['node', 'jsdom']) {
    for (const version of [20, 22, 26]) {
      it(`runs signals, warnings, links, mocks and a second copy in its ${environment} environment on Node ${version}`, () => {
        const modules = install('jest@30', 'jest-environment-jsdom@30');
        const config = {
          rootDir: inProject(),
          transform: {},
          testRegex: 'jest/\\w+\\.cjs$',
          testEnvironment: join(modules, `jest-environment-${environment}`),
        };
        const args = [
          join(modules, 'jest/bin/jest.js'),
          '--json',
          '--runInBand',
          '--config',
          JSON.stringify(config),
        ];
        const report = JSON.parse(run(runtimeBinaries.node(version), args, { cwd: inProject() }));
        expect(report).to.include({ numPassedTests: 5, success: true });
      });
    }
  }
});

describe("a host's own emit", () => {
  const hosts = {
    Bun: runtimeBinaries.bun,
    'Node 20': () => runtimeBinaries.node(20),
    'Node 26': () => runtimeBinaries.node(26),
  };
  for (const [host, binary] of Object.entries(hosts)) {
    it(`skips none of our listeners on ${host}`, () => {
      expect(run(binary(), [inProject('host-emit.js')])).to.equal('abcbc\n');
    });
  }
});

describe('workerd', () => {
  function outputWith(flags) {
    buildSync({
      entryPoints: [inProject('worker.js')],
      outfile: inProject('out/worker.js'),
      bundle: true,
      format: 'esm',
      conditions: ['workerd', 'worker', 'browser'],
    });
    const worker = `modules = [(name = "worker", esModule = embed "worker.js")], compatibilityDate = "2025-06-01", compatibilityFlags = ${JSON.stringify(flags)}`;
    writeFileSync(
      inProject('out/worker.capnp'),
      `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (services = [(name = "main", worker = (${worker}))]);`,
    );
    const workerd = join(install('workerd@1'), 'workerd/bin/workerd');
    const { stdout, stderr } = spawn(process.execPath, [
      workerd,
      'test',
      inProject('out/worker.capnp'),
    ]);
    return stdout + stderr;
  }

  it('scopes a bus under nodejs_compat, and says that it cannot without', () => {
    expect(outputWith(['nodejs_compat'])).to.include('scoped: true');
    expect(outputWith([])).to.include('ERR_FEATURE_UNAVAILABLE_ON_PLATFORM');
  });
});

describe('the source maps', () => {
  it('lead a stack to the installed TypeScript', () => {
    const script =
      "new (require('emitpipe'))().on('a', () => console.log(new Error().stack)).emit('a')";
    const stack = node(['--enable-source-maps', '--eval', script], { cwd: inProject() });
    expect(stack).to.include(inProject('node_modules/emitpipe/lib/core/dispatch/emit.ts'));
  });
});
