import { expect } from 'chai';
import * as emitpipe from 'emitpipe';
import { record } from 'emitpipe/testing';
import { modelDriver } from '../support/model.js';
import { emitterDriver, mixedPrograms, programs, traceOf } from '../support/programs.js';
import { holds, SEARCH_TIMEOUT } from '../support/search.js';

describe('random programs', function () {
  this.timeout(SEARCH_TIMEOUT);

  it("give a naive model's trace with every way to emit, checks, guards, overrides, patterns, pipes and waits", () =>
    holds(mixedPrograms(), async (program) => {
      async function run(makeDriver) {
        let failures = 0;
        const onError = program.options.onError ? () => void failures++ : undefined;
        const trace = await traceOf(program, makeDriver({ ...program.options, onError }), {
          mixed: true,
        });
        return [trace, failures];
      }
      expect(await run((options) => emitterDriver(emitpipe, options))).to.eql(
        await run(modelDriver),
      );
    }));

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
