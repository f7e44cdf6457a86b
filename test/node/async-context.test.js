import { expect } from 'chai';
import Main, { emitParallel } from 'emitpipe';
import { addressed } from 'emitpipe/bus';
import { AsyncLocalStorage, createHook, executionAsyncId } from 'node:async_hooks';
import { expectBadType, forBothEntries } from '../support/helpers.js';

forBothEntries('EventEmitterAsyncResource', (EventEmitter) => {
  const { EventEmitterAsyncResource } = EventEmitter;
  class Job extends EventEmitterAsyncResource {}

  it('runs emitParallel in the context where it was made', async () => {
    const storage = new AsyncLocalStorage();
    const job = storage.run('made', () => new Job()).on('a', () => storage.getStore());
    expect(await emitParallel(job, 'a')).to.eql(['made']);
  });

  it('keeps its context behind a Proxy, and lends it to no other emitter', async () => {
    const [storage, seen] = [new AsyncLocalStorage(), []];
    const job = storage.run('made', () => new Job());
    const proxy = new Proxy(job, { get: (target, key) => target[key] });
    const borrower = Object.assign(new EventEmitter(), { asyncResource: job.asyncResource });
    const ways = [emitParallel, (emitter, name) => Main.prototype.emitAsync.call(emitter, name)];
    for (const emitter of [proxy, borrower]) {
      emitter.on('a', () => void seen.push(storage.getStore()));
      for (const emit of ways) await storage.run('emitted', emit, emitter, 'a');
    }
    expect(seen).to.eql(['made', 'made', 'emitted', 'emitted']);
  });

  it('runs an addressed emit in the context where it was made', async () => {
    const [storage, seen] = [new AsyncLocalStorage(), []];
    const view = addressed(storage.run('made', () => new Job()));
    view.on('a', {}, () => void seen.push(storage.getStore()));
    await storage.run('emitted', () => view.emit('a', {}) && view.emitAsync('a', {}));
    expect(seen).to.eql(['made', 'made']);
  });

  it('runs a pipeline in the context where it was made', () => {
    const storage = new AsyncLocalStorage();
    const job = storage.run('made', () => new Job());
    const seen = [];
    job
      .on('a', (value) => seen.push(value, storage.getStore(), executionAsyncId()))
      .on('a', () => [2], 1);
    const methods = EventEmitter === Main ? ['emit', 'emitResult', 'emitAsync'] : ['emit'];
    return Promise.all(
      methods.map((method) => storage.run('emitted', () => job[method]('a', 1))),
    ).then(([handled]) => {
      expect([handled, seen.slice(0, 3)]).to.eql([true, [2, 'made', job.asyncId]]);
      expect(seen.filter((value) => value === 'made')).to.have.length(methods.length);
    });
  });

  it('names its resource after the option or the subclass', function () {
    // Bun's `createHook` never calls its hooks.
    if (globalThis.Bun) this.skip();
    const types = [];
    const hook = createHook({ init: (_, type) => types.push(type) }).enable();
    const jobs = [new Job(), new Job('text'), new EventEmitterAsyncResource({ name: 'option' })];
    hook.disable();
    expect([types, jobs.map(({ name }) => name)]).to.eql([
      ['Job', 'text', 'option'],
      [undefined, 'text', 'option'],
    ]);
    expect(jobs[0].asyncResource.eventEmitter).to.equal(jobs[0]).and.to.be.instanceOf(EventEmitter);
    expect([Job.prototype.emit.name, 'emitResult' in jobs[0]]).to.eql([
      'emit',
      EventEmitter === Main,
    ]);
  });

  it('takes and checks the constructor options', () => {
    let ran = false;
    new Job({ pipeline: false })
      .on('a', () => false)
      .on('a', () => (ran = true))
      .emit('a');
    expect(ran).to.equal(true);
    expectBadType(() => new Job({ pipeline: 1 }), 'options.pipeline');
  });
});
