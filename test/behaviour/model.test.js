import { expect } from 'chai';
import * as emitpipe from 'emitpipe';
import { record } from 'emitpipe/testing';
import fc from 'fast-check';
import { modelDriver } from '../support/model.js';
import { emitterDriver, programs, traceOf } from '../support/programs.js';

const holds = (arbitrary, check) =>
  fc.assert(fc.asyncProperty(arbitrary, check), { seed: 20260, numRuns: 250 });

describe('random programs', function () {
  this.timeout(60_000);

  for (const method of ['emit', 'emitResult', 'emitAsync']) {
    const awaits = method === 'emitAsync';
    const shape = { nested: !awaits, rejecting: awaits };

    for (const hooked of [false, true]) {
      it(`give a naive model's trace with ${method}${hooked ? ', hooks and pipes' : ''}`, () =>
        holds(programs({ ...shape, hooked }), async (program) => {
          const actual = await traceOf(program, emitterDriver(emitpipe, program.options, method));
          expect(actual).to.equal(await traceOf(program, modelDriver(program.options, method)));
        }));
    }

    it(`give the same trace under a recorder, with overlapping calls of ${method}`, () =>
      holds(programs({ ...shape, hooked: true }), async (program) => {
        const [plain, watched] = [0, 1].map(() => emitterDriver(emitpipe, program.options, method));
        record(watched.emitter);
        const expected = await traceOf(program, plain, { overlapping: true });
        expect(await traceOf(program, watched, { overlapping: true })).to.equal(expected);
      }));
  }
});
