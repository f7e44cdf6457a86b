import { expect } from 'chai';
import EventEmitter, { errorMonitor, iterate, waitFor, waitForAny } from 'emitpipe';
import { addressed } from 'emitpipe/bus';
import { EventEmitter as NodeEmitter } from 'node:events';
import {
  drain,
  noop,
  rejectionOf,
  throwing,
  tick,
  warningsOf,
  withPatched,
} from '../support/helpers.js';

const error = new Error('late');
const failing = (emitter) => emitter.on('response', () => void emitter.emit('error', error));
const slowly = () => tick().then(() => true);

async function causesOf(action) {
  const warnings = await warningsOf(action);
  for (const { code } of warnings) expect(code).to.equal('EMITPIPE_UNHEARD_ERROR');
  return warnings.map(({ cause }) => cause);
}

describe("an 'error' that only a wait hears, and does not reject with", () => {
  let emitter, handled;
  beforeEach(() => {
    handled = [];
    emitter = new EventEmitter({ onError: (...args) => void handled.push(args) });
  });
  const once = [[error, 'error']];

  const waits = {
    waitFor: (source) => source.waitFor('response'),
    waitForAny: (source) => waitForAny(source, ['response', 'other']),
    'an iteration with a limit': (source) => drain(iterate(source, 'response', { limit: 1 })),
    'three waits': (source) => Promise.all([1, 2, 3].map(() => source.waitFor('response'))),
  };
  for (const [kind, wait] of Object.entries(waits)) {
    for (const way of ['emit', 'emitAsync']) {
      it(`goes to onError once, behind ${kind} and ${way}`, async () => {
        const waiting = wait(failing(emitter));
        await emitter[way]('response');
        await waiting;
        expect(handled).to.eql(once);
      });
    }
  }

  it('goes to a warning where there is no onError, or that throws', async () => {
    for (const onError of [undefined, throwing(new Error('again'))]) {
      emitter = failing(new EventEmitter({ name: 'shop', onError }));
      const waiting = emitter.waitFor('response');
      const [warning, ...more] = await warningsOf(() => emitter.emit('response', 1));
      expect([await waiting, warning.cause, more]).to.eql([[1], error, []]);
      expect(warning.message).to.include("'error' on shop").and.include('[Error: late]');
    }
  });

  it('is logged as what it is', async () => {
    const lines = [];
    emitter = failing(new EventEmitter({ name: 'shop', onError: 'log' }));
    const waiting = emitter.waitFor('response');
    await withPatched(
      console,
      'error',
      (...line) => lines.push(line),
      () => emitter.emit('response'),
    );
    expect([await waiting, lines]).to.eql([
      [],
      [['%s: only a wait heard an "error"', 'shop', error]],
    ]);
  });

  it('is not reported if somebody else hears it', async () => {
    const others = {
      listener: () => emitter.once('error', noop),
      'wait that rejects': () => rejectionOf(emitter.waitFor('other')),
      'wait for it': () => emitter.waitFor('error'),
      'derived emitter': () => emitter.pipe((tap) => tap.pass('error')).once('error', noop),
    };
    failing(emitter);
    for (const [other, listen] of Object.entries(others)) {
      const waiting = [emitter.waitFor('response'), listen(), emitter.waitFor('response')];
      emitter.emit('response');
      await Promise.all(waiting);
      expect(handled, other).to.eql([]);
    }
  });

  it('is reported in spite of an error monitor, and a pipe that leads to nobody', async () => {
    failing(emitter)
      .on(errorMonitor, noop)
      .pipe((tap) => tap.pass('error'));
    const waiting = emitter.waitFor('response');
    emitter.emit('response');
    await waiting;
    expect(handled).to.eql(once);
  });

  it('is reported once by waits on a source and on what is derived from it', async () => {
    const derived = emitter.pipe((tap) => tap.pass('response', 'error'));
    const waiting = [emitter, derived].map((one) => one.waitFor('response', slowly));
    emitter.emit('response');
    emitter.emit('error', error);
    await Promise.all(waiting);
    expect(handled).to.eql(once);
  });

  it('is reported at an address', async () => {
    const view = addressed(emitter);
    view.on('response', {}, () => void emitter.emit('error', error));
    const waiting = view.waitFor('response', {});
    view.emit('response', {});
    await waiting;
    expect(handled).to.eql(once);
  });

  it('is reported if it comes behind the one that the wait rejects with', async () => {
    const first = new Error('first');
    emitter.on('response', () => void emitter.emit('error', first));
    const waiting = rejectionOf(failing(emitter).waitFor('response', () => false));
    emitter.emit('response');
    expect([await waiting, handled]).to.eql([first, once]);
  });

  it('is reported if the wait times out over an earlier event', async () => {
    const waiting = emitter.waitFor('a', { timeout: 0, predicate: () => new Promise(noop) });
    emitter.emit('a');
    emitter.emit('error', error);
    expect([(await rejectionOf(waiting)).name, handled]).to.eql(['TimeoutError', once]);
  });

  it('is reported if the wait has ended on its way there', async () => {
    const controller = new AbortController();
    const waiting = rejectionOf(emitter.waitFor('a', { signal: controller.signal }));
    emitter.all(() => controller.abort());
    emitter.emit('error', error);
    expect([(await waiting).name, handled]).to.eql(['AbortError', once]);
  });

  it('is reported if an iteration is left before it is read', async () => {
    for (const isRead of [true, false]) {
      const rows = iterate(emitter, 'row');
      emitter.emit('error', error);
      if (isRead) await rejectionOf(rows.next());
      await rows.return();
      await rows.return();
      expect(handled).to.eql(isRead ? [] : once);
    }
  });

  it('is reported once if an iteration is aborted before its turn, and then left', async () => {
    const controller = new AbortController();
    const rows = iterate(emitter, 'row', { predicate: slowly, signal: controller.signal });
    emitter.emit('row');
    emitter.emit('error', error);
    controller.abort();
    await rows.return();
    expect(handled).to.eql(once);
  });

  it("is reported on Node's emitter, unless a listener hears it", async () => {
    async function run(source) {
      const waiting = [1, 2].map(() => waitFor(source, 'response', slowly));
      source.emit('response');
      source.emit('error', error);
      await Promise.all(waiting);
    }
    expect(await causesOf(() => run(new NodeEmitter().on('error', noop)))).to.eql([]);
    expect(await causesOf(() => run(new NodeEmitter()))).to.eql([error]);
    expect(await causesOf(() => run(new NodeEmitter()))).to.eql([error]);
  });
});
