import { ROOT_CONTEXT } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { expect } from 'chai';
import cls from 'cls-hooked';
import * as emitpipe from 'emitpipe';
import { modelDriver } from '../support/model.js';
import { emitterDriver, programs, traceOf } from '../support/programs.js';
import { holds, SEARCH_TIMEOUT } from '../support/search.js';

describe('random programs under a tracer', function () {
  this.timeout(SEARCH_TIMEOUT);
  let namespace;
  before(() => (namespace = cls.createNamespace('programs')));
  after(() => cls.destroyNamespace('programs'));

  function agreesWithModel(override, method, adapt = (program) => program) {
    const awaits = method === 'emitAsync';
    const arbitrary = programs({ hooked: true, nested: !awaits, rejecting: awaits }).map(adapt);
    return holds(arbitrary, async (program) => {
      const options = { ...program.options, override };
      const actual = await traceOf(program, emitterDriver(emitpipe, options, method));
      expect(actual).to.equal(await traceOf(program, modelDriver(options, method)));
    });
  }

  for (const method of ['emit', 'emitResult', 'emitAsync']) {
    it(`give a naive model's trace with ${method} under OpenTelemetry`, () => {
      const manager = new AsyncLocalStorageContextManager();
      return agreesWithModel((emitter) => manager.bind(ROOT_CONTEXT, emitter), method);
    });

    it(`give a naive model's trace with ${method} under cls-hooked`, () => {
      // For the time of an `emit`, cls-hooked puts its wrappers in the listeners' place. So it undoes
      // what is added meanwhile, and an `after` would be told of a wrapper.
      const adapt = ({ options, behaviours, operations }) => ({
        options,
        behaviours: behaviours.map(({ result }) => ({ result })),
        operations: operations.map((one) =>
          method === 'emit' ? { ...one, hasAfter: false } : one,
        ),
      });
      return agreesWithModel((emitter) => namespace.bindEmitter(emitter), method, adapt);
    });
  }
});
