// A rejection that is left unhandled fails the run, so each test also shows that there is none.
import { expect } from 'chai';
import { stage } from 'emitpipe/pipeline';
import { createTrace, noop, rejectionOf, throwing, tick } from '../support/helpers.js';

describe("a stage's rejection", () => {
  const error = new Error('boom');
  let trace, save;
  beforeEach(() => {
    trace = createTrace();
    save = stage(async () => throwing(error)());
  });

  it('is handled by awaiting the call', async () => {
    save.to(trace.of('next'));
    expect(await rejectionOf(save())).to.equal(error);
    await tick();
    expect(trace).to.eql([]);
  });

  it('is handled by its own catch when it follows another stage', async () => {
    const input = stage(noop);
    save.catch(trace.of('caught'));
    input.to(save);
    input();
    await tick();
    expect(trace).to.eql([['caught', error]]);
  });

  for (const closed of ['stage', 'step between', 'catch']) {
    it(`stays handled when the ${closed} is closed while it is pending`, async () => {
      const between = save.to(noop);
      const stages = {
        stage: save,
        'step between': between,
        catch: between.catch(trace.of('caught')),
      };
      save();
      stages[closed].close();
      await tick();
      expect(trace).to.eql([]);
    });
  }
});

describe('an async stage', () => {
  it('leaves connected a stage that was made elsewhere during its await', async () => {
    const trace = createTrace();
    const input = stage((value) => value);
    const start = stage(async () => (await null, madeElsewhere));
    start.to(trace.of('start'));
    start();
    const madeElsewhere = input.to(trace.of('elsewhere', 'result'));
    await tick();
    input(1);
    input(2);
    expect(trace).to.eql([
      ['elsewhere', 1],
      ['start', 'result'],
      ['elsewhere', 2],
    ]);
  });

  it("keeps what its function's promise offers beside then", async () => {
    class Request extends Promise {
      #aborted = false;
      url = '/a';
      abort() {
        return (this.#aborted = !this.#aborted);
      }
    }
    const request = stage(() => Request.resolve(1))();
    expect([
      request.url,
      request.abort(),
      request.constructor,
      await request.finally(noop).catch(noop),
      await request.catch(noop),
      await request,
    ]).to.eql(['/a', true, Request, 1, 1, 1]);
    expect(stage(() => Object.assign(Promise.resolve(), { id: 7 }))().id).to.equal(7);
  });
});
