import { expect } from 'chai';
import { node } from '../support/processes.js';

const outcomes = {
  express: ['all', 'inner'],
  ws: 'echo',
  commander: ['tool', { count: '3' }, ['a.txt']],
  pino: ['debug', '{"level":20,"msg":"hello"}\n'],
  mqtt: [false, true],
  'readable-stream': { written: [1, 2, 3, 4], backPressure: true },
};

for (const entry of ['emitpipe', 'emitpipe/core']) {
  describe(`with require('events') swapped for ${entry}`, function () {
    this.timeout(30_000);

    for (const [name, outcome] of Object.entries(outcomes)) {
      it(`${name} works`, () => {
        expect(JSON.parse(node(['test/fixtures/real-packages.cjs', entry, name]))).to.eql({
          swapped: true,
          outcome,
        });
      });
    }
  });
}
