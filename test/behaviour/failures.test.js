// A rejection that is left unhandled fails the run, so each test also shows that there is none.
import { expect } from 'chai';
import EventEmitter, { emitParallel, intercept, pipe } from 'emitpipe';
import { addressed } from 'emitpipe/bus';
import OtherEmitter from 'eventemitter3';
import {
  createTrace,
  host,
  noop,
  rejectionOf,
  throwing,
  thrownBy,
  tick,
} from '../support/helpers.js';

const error = new host.Error('boom');
const rejecting = () => Promise.reject(error);

const places = {
  'a lone listener': (emitter, step) => emitter.on('a', step),
  'one of several listeners': (emitter, step) => emitter.on('a', noop).on('a', step).on('a', noop),
  'an observing listener': (emitter, step) => emitter.on('a', step, { observe: true }),
  'a once listener': (emitter, step) => emitter.once('a', step),
  'an all listener': (emitter, step) => emitter.all(step),
  'a before': (emitter, before) => intercept(emitter, { before }),
  'an after': (emitter, after) => intercept(emitter, { after }),
  'tap.on': (emitter, step) => emitter.pipe((tap) => tap.on('a', step)),
  'tap.all': (emitter, step) => emitter.pipe((tap) => tap.all(step)),
  'a listener behind tap.pass': (emitter, step) =>
    emitter.pipe((tap) => tap.pass('a')).on('a', step),
};

for (const [place, add] of Object.entries(places)) {
  describe(`a failure of ${place}`, () => {
    let trace;
    beforeEach(() => (trace = createTrace()));
    const emitterWith = (step, options) => {
      const emitter = new EventEmitter(options).on('error', trace.of('error'));
      add(emitter, step);
      return emitter;
    };

    it('goes to onError alone, however the event is emitted', async () => {
      for (const method of ['emit', 'emitResult', 'emitAsync']) {
        for (const step of [throwing(error), rejecting]) {
          await emitterWith(step, { onError: trace.of('onError') })[method]('a');
          await tick();
          expect(trace.splice(0), method).to.eql([['onError', error, 'a']]);
        }
      }
    });

    it('comes out of the emit without onError', async () => {
      expect(thrownBy(() => emitterWith(throwing(error)).emit('a'))).to.equal(error);
      for (const step of [throwing(error), rejecting]) {
        const emitter = emitterWith(step, { captureRejections: true });
        expect(await rejectionOf(emitter.emitAsync('a'))).to.equal(error);
      }
      await tick();
      expect(trace).to.eql([]);
    });

    it('is captured ahead of onError if it is a rejection that nobody awaits', async () => {
      let calls = 0;
      const step = () => (calls++ ? undefined : rejecting());
      emitterWith(step, { captureRejections: true, onError: trace.of('onError') }).emit('a');
      await tick();
      expect(trace).to.eql([['error', error]]);
    });
  });
}

describe('onError', () => {
  it('gets the rejection of a listener at an address', async () => {
    const trace = createTrace();
    const view = addressed(new EventEmitter({ onError: trace.of('onError') }));
    view.on('a', {}, rejecting);
    view.emit('a', {});
    await tick();
    expect(trace).to.eql([['onError', error, 'a']]);
  });

  it('is not handed a throw that comes while it runs', () => {
    let calls = 0;
    const emitter = new EventEmitter({
      onError: (caught) => (calls++, emitter.emit('error', caught)),
    });
    emitter.on('a', throwing(error)).on('error', (caught) => throwing(caught)());
    expect([thrownBy(() => emitter.emit('a')), calls]).to.eql([error, 1]);
    expect([thrownBy(() => emitter.emit('a')), calls]).to.eql([error, 2]);
  });

  it('starts no lazy thenable, and watches the promises of a library', async () => {
    const trace = createTrace();
    const then = trace.of('started');
    class Lazy extends Promise {
      constructor() {
        super(noop);
      }
    }
    class Library {
      static reject = noop;
      then = (...handlers) => rejecting().then(...handlers);
    }
    const emitter = new EventEmitter({ onError: trace.of('onError') }).on('a', (result) => result);
    for (const result of [
      { then },
      { then, __proto__: null },
      Object.assign(new Lazy(), { then }),
      new Library(),
    ])
      emitter.emit('a', result);
    await tick();
    expect(trace).to.eql([['onError', error, 'a']]);
  });

  it('that two emitters share takes a throw on the second while it runs for the first', () => {
    const trace = createTrace();
    const onError = (_, name) => (trace.push(name), name === 'first' && second.emit('second'));
    const second = new EventEmitter({ onError }).on('second', throwing(error));
    new EventEmitter({ onError })
      .on('first', throwing(error))
      .on('first', trace.of('later'))
      .emit('first');
    expect(trace).to.eql(['first', 'second', 'later']);
  });

  it("still takes the other failures of an emitParallel when a pipe's has come back from it", async () => {
    const [calls, other] = [[], new Error('other')];
    const emitter = new EventEmitter({
      onError: (caught) => calls.push(caught) && caught === error && throwing(caught)(),
    });
    emitter
      .on('a', () => tick().then(throwing(other)))
      .pipe((tap) => tap.pass('a'))
      .on('a', throwing(error));
    expect(await rejectionOf(emitter.emitAsync('a'))).to.equal(error);
    await rejectionOf(emitParallel(emitter, 'a'));
    expect(calls).to.eql([other, error, error, other]);
  });

  it("is not handed its own throw again by a pipe's source", () => {
    let calls = 0;
    const emitter = new EventEmitter({ onError: (caught) => (calls++, throwing(caught)()) });
    emitter.pipe((tap) => tap.pass('a')).on('a', throwing(error));
    expect([thrownBy(() => emitter.emit('a')), calls]).to.eql([error, 1]);
  });
});

describe('a pipe under emitAsync', () => {
  const taps = {
    'tap.pass': (tap) => tap.pass('save'),
    'tap.emitAsync': (tap) => tap.on('save', (id) => tap.emitAsync('save', id)),
  };
  for (const [way, configure] of Object.entries(taps)) {
    it(`is awaited through ${way}, to any depth`, async () => {
      const trace = createTrace();
      const emitter = new EventEmitter();
      emitter
        .pipe(configure)
        .pipe(configure)
        .on('save', async (id) => (await tick(), [id + 1]))
        .on('save', trace.of('saved'));
      expect((await emitter.emitAsync('save', 1)).args).to.eql([1]);
      expect(trace).to.eql([['saved', 2]]);
    });
  }

  it('emits nothing once it is closed', async () => {
    const trace = createTrace();
    let kept;
    const emitter = new EventEmitter().on('a', tick);
    const derived = emitter.pipe((tap) => (kept = tap).pass('a')).on('a', trace.of('heard'));
    const emitting = emitter.emitAsync('a');
    derived.close();
    await emitting;
    expect(await kept.emitAsync('a', 1)).to.eql({
      args: [1],
      stopped: false,
      handled: false,
      errors: [],
    });
    expect(trace).to.eql([]);
  });

  it("sends a captured rejection to the derived emitter's own 'error' listener first", async () => {
    const trace = createTrace();
    const emitter = new EventEmitter({ captureRejections: true }).on('error', trace.of('source'));
    emitter
      .pipe((tap) => tap.pass('a'))
      .on('a', rejecting)
      .on('error', trace.of('derived'));
    emitter.emit('a');
    await tick();
    expect(trace).to.eql([['derived', error]]);
  });
});

describe("an 'error' that a tap forwards", () => {
  const taps = {
    'tap.all': (tap) => tap.all((name, ...args) => tap.emit(name, ...args)),
    'tap.on': (tap) => tap.on('error', (caught) => tap.emit('error', caught)),
    'tap.pass': (tap) => tap.pass('error'),
  };
  const sources = { ours: EventEmitter, "another package's": OtherEmitter };

  for (const [way, configure] of Object.entries(taps)) {
    for (const [kind, Source] of Object.entries(sources)) {
      for (const hearer of ['source', 'derived']) {
        it(`by ${way} from ${kind} does not throw when the ${hearer} emitter hears it`, () => {
          const trace = createTrace();
          const source = new Source();
          const emitters = { source, derived: pipe(source, configure) };
          emitters[hearer].on('error', trace.of(hearer));
          source.emit('error', error);
          expect(trace).to.eql([[hearer, error]]);
        });
      }

      it(`by ${way} from ${kind} throws when nobody hears it`, () => {
        const source = new Source();
        pipe(source, configure);
        expect(thrownBy(() => source.emit('error', error))).to.equal(error);
      });
    }

    it(`by ${way} goes through an override of the derived emitter's emit`, () => {
      const [source, trace] = [new EventEmitter().on('error', noop), createTrace()];
      const derived = source.pipe(configure);
      const { emit } = derived;
      derived.emit = (...args) => (
        trace.push(args),
        emit.call(derived, 'logged'),
        emit.apply(derived, args)
      );
      source.emit('error', error);
      expect(trace).to.eql([['error', error]]);
    });

    it(`by ${way} is heard at the end of one of several chains`, async () => {
      const trace = createTrace();
      const source = new EventEmitter();
      source.pipe(configure);
      const end = source.pipe(configure).pipe(configure);
      expect(await rejectionOf(source.emitAsync('error', error))).to.equal(error);
      end.on('error', trace.of('end'));
      source.emit('error', error);
      await source.emitAsync('error', error);
      expect(trace).to.eql(Array(2).fill(['end', error]));
    });
  }

  it('is heard from an emitter that keeps no table of ours', () => {
    const trace = createTrace();
    const inner = new OtherEmitter();
    const source = Object.fromEntries(
      ['on', 'once', 'removeListener', 'emit'].map((method) => [method, inner[method].bind(inner)]),
    );
    pipe(source, taps['tap.pass']).on('error', trace.of('derived'));
    source.emit('error', error);
    expect(trace).to.eql([['derived', error]]);
  });

  it("throws when the only listeners of another package's emitter are taps", () => {
    const source = new OtherEmitter();
    for (const way of ['tap.on', 'tap.pass']) pipe(source, taps[way]);
    expect(thrownBy(() => source.emit('error', error))).to.equal(error);
  });

  it('is told from one that the tap makes itself', () => {
    const source = new EventEmitter().on('error', noop);
    source.pipe((tap) => tap.on('a', () => tap.emit('error', error)));
    expect(thrownBy(() => source.emit('a'))).to.equal(error);
  });
});

describe("an observer's result", () => {
  it('does no harm even if it cannot be looked at', () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    const emitter = new EventEmitter().on('a', () => proxy, { observe: true });
    expect(emitter.emitResult('a').handled).to.equal(true);
  });
});
