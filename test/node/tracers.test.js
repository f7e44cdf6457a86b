import { ROOT_CONTEXT, createContextKey } from '@opentelemetry/api';
import { AsyncLocalStorageContextManager } from '@opentelemetry/context-async-hooks';
import { expect } from 'chai';
import cls from 'cls-hooked';
import EventEmitter, { allowIf, emitParallel, pattern, subscribe, waitFor } from 'emitpipe';
import { attach, onEvent } from 'emitpipe/bus';
import { from } from 'emitpipe/pipeline';
import { PassThrough } from 'node:stream';
import {
  countingController,
  createTrace,
  noop,
  throwing,
  thrownBy,
  tick,
  withPatched,
} from '../support/helpers.js';
import { loneLink } from '../support/wire.js';

function wrapListeners(emitter, methods = ['on', 'prependListener']) {
  for (const method of methods) {
    const original = emitter[method];
    emitter[method] = (name, listener) =>
      original.call(emitter, name, (...args) => listener.apply(emitter, args));
  }
  return emitter;
}

const manager = new AsyncLocalStorageContextManager();

const wrappers = {
  OpenTelemetry: (options) => manager.bind(ROOT_CONTEXT, new EventEmitter(options)),
  'cls-hooked'(options) {
    const emitter = new EventEmitter(options);
    cls.createNamespace('test').bindEmitter(emitter);
    return emitter;
  },
  'an on that takes two arguments': () =>
    new (class extends EventEmitter {
      on(name, listener) {
        return super.on(name, listener);
      }
    })(),
  'an on that wraps each listener': () => wrapListeners(new EventEmitter()),
};

for (const [wrapper, create] of Object.entries(wrappers)) {
  describe(`under ${wrapper}`, () => {
    let emitter, trace;
    beforeEach(() => {
      emitter = create();
      trace = createTrace();
    });
    afterEach(() => {
      if (cls.getNamespace('test')) cls.destroyNamespace('test');
    });

    it('subscribe keeps its options, and ends', () => {
      const controller = countingController();
      emitter.on('a', trace.of('plain'));
      const stop = subscribe(emitter, 'a', (value) => [value * 2], 1);
      subscribe(emitter, 'a', trace.of('observer', false), {
        priority: 2,
        observe: true,
        signal: controller.signal,
      });
      emitter.emit('a', 1);
      stop();
      controller.abort();
      emitter.emit('a', 1);
      expect(trace).to.eql([
        ['observer', 2],
        ['plain', 2],
        ['plain', 1],
      ]);
      expect([emitter.listenerCount('a'), controller.listening()]).to.eql([1, 0]);
    });

    it('off and removeAllListeners find what subscribe added, and free its signal', () => {
      const controller = countingController();
      for (const name of ['a', 'b']) subscribe(emitter, name, noop, { signal: controller.signal });
      expect(emitter.listeners('a')).to.eql([noop]);
      emitter.off('a', noop).removeAllListeners('b');
      expect([emitter.eventNames(), controller.listening()]).to.eql([[], 0]);
    });

    it('a wait, a tap and a stage get the final args, and leave', async () => {
      const waiting = waitFor(emitter, 'a');
      const derived = emitter.pipe((tap) => tap.pass('a')).on('a', trace.of('tap'));
      emitter.on('a', (value) => [value * 2]);
      const source = from(emitter, 'a');
      source.to(trace.of('stage'));
      emitter.emit('a', 1);
      derived.close();
      source.close();
      expect([await waiting, ...trace]).to.eql([[2], ['stage', 2], ['tap', 2]]);
      expect([emitter.eventNames(), emitter.listenerCount('a')]).to.eql([['a'], 1]);
    });

    it('a listener gets the delivery of a received event', async () => {
      subscribe(emitter, 'a', ({ delivery }) => void trace.push(delivery?.id), { details: true });
      await loneLink({ concurrency: 1 }, emitter).arrive();
      emitter.emit('a');
      expect(trace).to.eql(['far:1', undefined]);
    });

    it('a marked method keeps its priority, and is detached', () => {
      const subscriber = { hear: trace.of('marked') };
      onEvent('a', 1)(subscriber, 'hear', { value: subscriber.hear });
      const detach = attach(subscriber, emitter.on('a', trace.of('plain')));
      emitter.emit('a');
      detach();
      expect([trace, emitter.listenerCount('a')]).to.eql([['marked', 'plain'], 1]);
    });

    for (const method of ['once', 'prependOnceListener']) {
      it(`${method} removes itself, with a predicate or without`, () => {
        emitter[method]('a', trace.of('bare'));
        // OpenTelemetry's own `once` drops a third argument.
        EventEmitter.prototype[method].call(
          emitter,
          'a',
          trace.of('picky'),
          (value) => value === 2,
        );
        for (const value of [1, 2, 2]) emitter.emit('a', value);
        expect([trace, emitter.eventNames()]).to.eql([
          [
            ['bare', 1],
            ['picky', 2],
          ],
          [],
        ]);
      });
    }

    it('a long list keeps its order and its options, and empties', async () => {
      emitter.setMaxListeners(0);
      const waits = Array.from({ length: 100 }, () => waitFor(emitter, 'a'));
      const { once, prependOnceListener } = EventEmitter.prototype;
      for (let count = 0; count < 100; count++)
        (count % 2 ? once : prependOnceListener).call(
          emitter,
          'a',
          (sum) => [sum + 1],
          50 + (count % 3),
        );
      emitter.emit('a', 0);
      expect([new Set((await Promise.all(waits)).flat()), emitter.eventNames()]).to.eql([
        new Set([100]),
        [],
      ]);
    });

    it('a wait keeps the order of emits, and a pipe is awaited', async () => {
      const waiting = waitFor(emitter, 'a');
      emitter.once('a', () => void emitter.emit('a', 'nested')).emitResult('a', 'outer');
      emitter.pipe((tap) => tap.pass('b')).on('b', () => tick().then(() => trace.push('late')));
      await emitter.emitAsync('b');
      expect([await waiting, trace]).to.eql([['outer'], ['late']]);
    });

    it('many waits do not warn of a leak', async () => {
      await withPatched(process, 'emitWarning', trace.of('warning'), () => {
        for (let count = 0; count < 20; count++) waitFor(emitter, `name${count}`);
      });
      expect([trace, emitter.listenerCount('error')]).to.eql([[], 20]);
    });
  });
}

describe('a wrapped listener', () => {
  it("runs in the tracer's context, hot or cold", () => {
    const key = createContextKey('request');
    const emitter = manager.bind(ROOT_CONTEXT.setValue(key, 7), new EventEmitter()).on('a', noop);
    const seen = new Set();
    subscribe(emitter, 'a', () => seen.add(manager.active().getValue(key)), 1);
    for (let count = 0; count < 700; count++) emitter.emit('a');
    expect([...seen]).to.eql([7]);
  });

  it("leaves another package's emitter", async () => {
    const stream = wrapListeners(new PassThrough(), ['on']);
    const before = stream.eventNames();
    const waiting = waitFor(stream, 'ping');
    stream.emit('ping', 1);
    expect([await waiting, stream.eventNames()]).to.eql([[1], before]);
  });

  it('leaves a stream that has many, in any order', async () => {
    for (const stream of [new PassThrough(), wrapListeners(new PassThrough(), ['on'])]) {
      const before = stream.setMaxListeners(0).eventNames();
      const waits = Array.from({ length: 200 }, (_, id) =>
        waitFor(stream, 'ping', (odd) => id % 2 === odd),
      );
      for (const odd of [0, 1]) stream.emit('ping', odd);
      expect([(await Promise.all(waits)).length, stream.eventNames()]).to.eql([200, before]);
    }
  });

  it('is not taken for another when on empties a long list', () => {
    const emitter = new EventEmitter().setMaxListeners(0);
    for (let count = 0; count < 70; count++) emitter.on('a', () => count);
    emitter.on = (name) => emitter.removeAllListeners(name).addListener(name, noop);
    subscribe(emitter, 'a', Object)();
    expect(emitter.listeners('a')).to.eql([noop]);
  });

  it('leaves when on replays an event to it', async () => {
    const emitter = wrapListeners(new EventEmitter());
    const { on } = emitter;
    emitter.on = (name, listener) => (on(name, listener), listener('latest'), emitter);
    const trace = createTrace();
    emitter.once('a', trace.of('once'), Boolean);
    await tick();
    expect([trace, emitter.eventNames()]).to.eql([[['once', 'latest']], []]);
  });

  it('is left to an emitter that does not show its listeners', () => {
    const trace = createTrace();
    subscribe(
      {
        on: (name) => trace.push(`on ${name}`),
        removeListener: (name) => trace.push(`off ${name}`),
      },
      'a',
      noop,
    )();
    expect(trace).to.eql(['on a', 'off a']);
  });
});

describe('a permission under a tracer', () => {
  const failure = new Error('failed');
  const verdicts = {
    false: () => false,
    'a throw': throwing(failure),
    'a promise': async () => true,
  };
  const protections = {
    check: (emitter, verdict) => allowIf(emitter, 'a', verdict),
    guard: (emitter, verdict) => subscribe(emitter, 'a', verdict, { guard: true, priority: 1 }),
  };
  for (const [tracer, create] of Object.entries(wrappers).slice(0, 2)) {
    for (const [protection, protect] of Object.entries(protections)) {
      for (const [kind, verdict] of Object.entries(verdicts)) {
        it(`fails closed as a ${protection} under ${tracer}, on ${kind}`, () => {
          for (const options of [{}, { pipeline: false }, { onError: noop }]) {
            const trace = createTrace();
            const emitter = create(options).on('a', trace.of('heard'));
            protect(emitter, verdict);
            try {
              emitter.emit('a');
            } catch (error) {
              expect(error.code ?? error).to.be.oneOf([failure, 'ERR_INVALID_RETURN_VALUE']);
            }
            expect(trace).to.eql([]);
          }
        });
      }
    }
  }

  const emitters = { 'no tracer': (options) => new EventEmitter(options), ...wrappers };
  for (const tracer of ['no tracer', 'OpenTelemetry', 'cls-hooked']) {
    it(`takes no other listener for a guard that has just failed, under ${tracer}`, async () => {
      for (const events of ['job', pattern('*')]) {
        const trace = createTrace();
        const emitter = emitters[tracer]({ onError: noop });
        emitter.on('job', (id) => id !== 2 || throwing(failure)());
        const guard = (...args) => args.at(-1) !== 1 || throwing(failure)();
        subscribe(emitter, events, guard, { guard: true, priority: 60 });
        subscribe(emitter, 'job', trace.of('done'), 70);
        const refused = emitParallel(emitter, 'job', 1);
        emitter.emit('job', 2);
        expect([await refused, trace]).to.eql([[], [['done', 2]]]);
      }
    });
  }

  it("takes no listener for a guard whose failure it passes on from another event's emit", () => {
    const trace = createTrace();
    const emitter = wrappers['cls-hooked']({ onError: (_, name) => name === 'c' && nested() });
    const nested = () => trace.push(thrownBy(() => emitter.emit('b')));
    subscribe(emitter, 'b', throwing(failure), { guard: true });
    emitter.on('c', throwing(failure));
    emitter.on('a', () => throwing(failure)(emitter.emit('c')));
    emitter.on('a', trace.of('heard')).emit('a');
    expect(trace).to.eql([failure, 'heard']);
  });
});
