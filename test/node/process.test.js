// What can only be seen from outside a process: crashes, warnings, debug output and exits.
import { expect } from 'chai';
import { spawn, spawnScript } from '../support/processes.js';

/** For scripts that have to act before emitpipe loads. */
const nothingPreloaded = { env: { NODE_OPTIONS: '' } };

describe('a process that uses emitpipe', function () {
  this.timeout(30_000);

  it("reports where an unheard 'error' was emitted, as Node does", () => {
    const { status, stderr } = spawnScript(() => {
      class Shop extends require('emitpipe') {}
      const error = new Error('boom');
      setImmediate(function theEmitter() {
        new Shop().emit('error', error);
      });
    });
    expect(status).to.equal(1);
    expect(stderr).to.match(
      /Unhandled 'error' event[^]*Error: boom[^]*Emitted 'error' event on Shop instance at:[^]*theEmitter/,
    );
  });

  it("points a crash report at the throwing listener's line", () => {
    const { stderr } = spawnScript(() => {
      const emitter = new (require('emitpipe'))();
      emitter.all(() => {
        throw new Error('the line');
      });
      emitter.emit('a');
    });
    expect(stderr).to.match(/^\[eval\]:\d+\n\s*throw new Error\('the line'\)/);
  });

  it('keeps domains working as they do with node:events', () => {
    function script(module) {
      const EventEmitter = require(module);
      const domain = require('node:domain').create();
      const note = (label) => (value) =>
        console.log(label, process.domain === domain, String(value));
      domain.on('error', (error) =>
        console.log('domain', error.message, error.domainEmitter === added),
      );
      const added = new EventEmitter();
      domain.add(added);
      const born = domain.run(() => [new EventEmitter(), new EventEmitter({})]);
      for (const emitter of [added, ...born, new EventEmitter()])
        emitter.on('a', note('listener')).emit('a', 1);
      note('afterwards')();
      added.emit('error', new Error('unheard'));
      added.emit('error');
      added.on('error', note('heard')).emit('error', new Error('heard'));
    }
    const [ours, nodes] = ['emitpipe', 'node:events'].map((module) =>
      spawnScript(script, { args: [module] }),
    );
    expect([ours.status, ours.stdout]).to.eql([0, nodes.stdout]);
    expect(ours.stdout).to.include('listener true 1').and.to.include('domain unheard true');
  });

  it("removes all of a signal's listeners though one removal throws, and reports the throw", () => {
    const { stdout } = spawnScript(() => {
      const emitter = new (require('emitpipe'))();
      const controller = new AbortController();
      const { signal } = controller;
      signal.addEventListener('abort', (event) => event.stopImmediatePropagation());
      emitter.on('a', Object, { signal }).on('b', Object, { signal });
      emitter.on('removeListener', (name) => require('node:assert').notEqual(name, 'a'));
      process.on('uncaughtException', (error) =>
        console.log(error.name, emitter.eventNames().join()),
      );
      controller.abort();
    });
    expect(stdout).to.equal('AssertionError removeListener\n');
  });

  it('exits quietly after a thousand waits on one signal, and a thousand followers of a stage', () => {
    const { status, stdout, stderr } = spawnScript(async () => {
      const emitter = new (require('emitpipe'))();
      const start = require('emitpipe/pipeline').stage(Object);
      const { signal } = new AbortController();
      for (let count = 0; count < 1000; count++) {
        const waiting = emitter.waitFor('a', { signal, timeout: 2 ** 32 });
        emitter.emit('a');
        await waiting;
        start.to(Object);
      }
      console.log(require('node:events').getEventListeners(signal, 'abort').length);
    });
    expect([status, stdout, stderr]).to.eql([0, '0\n', '']);
  });

  it("does not warn of 'error' listeners for waits on many names, but does of the user's own", () => {
    const { stdout } = spawnScript(() => {
      const EventEmitter = require('emitpipe');
      process.on('warning', ({ type, count }) => console.log(type, count));
      const sources = [new EventEmitter(), new (require('node:events'))(), new EventTarget()];
      for (const source of sources) {
        for (let count = 0; count < 20; count++) EventEmitter.waitFor(source, `name${count}`);
      }
      for (let count = 0; count < 11; count++) sources[0].on('error', Object);
      console.log(sources.map(EventEmitter.getMaxListeners).join());
    });
    expect(stdout).to.equal('10,10,10\nerror 11\n');
  });

  it('leaves a rejection unhandled when nothing is there to take it', () => {
    const { stdout } = spawnScript(() => {
      process.on('unhandledRejection', (reason) => console.log('unhandled', reason));
      const emitter = new (require('emitpipe'))().on('a', () => Promise.reject('listener'));
      emitter.all(() => Promise.reject('all'));
      emitter.emit('a');
      const start = require('emitpipe/pipeline').stage(async () => {});
      start.to(() => {
        throw 'stage';
      });
      start();
    });
    expect(stdout).to.equal('unhandled all\nunhandled listener\nunhandled stage\n');
  });

  it("makes a stage's rejection unhandled only when no catch follows", () => {
    const { stdout } = spawnScript(() => {
      const { stage } = require('emitpipe/pipeline');
      process.on('unhandledRejection', (reason) => console.log('unhandled', reason));
      const [caught, uncaught] = [1, 2].map(() => stage((reason) => Promise.reject(reason)));
      for (const start of [caught, caught, uncaught, uncaught]) start.to(Object);
      caught.catch((reason) => console.log('caught', reason));
      caught(1);
      uncaught(2);
    });
    expect(stdout).to.equal('caught 1\nunhandled 2\n');
  });

  it("uses the compilers' fallback key where Symbol.dispose is missing", () => {
    const { stdout } = spawnScript(() => {
      const { for: registered, hasInstance } = Symbol;
      globalThis.Symbol = { for: registered, hasInstance };
      console.log(typeof new (require('emitpipe'))().all(Object)[Symbol.for('Symbol.dispose')]);
    }, nothingPreloaded);
    expect(stdout).to.equal('function\n');
  });

  it('uses that key in the browser build too', () => {
    const { stdout } = spawnScript(async () => {
      globalThis.Symbol = { for: Symbol.for };
      const { EventEmitter } = await import('./dist/web/index.js');
      console.log(typeof new EventEmitter().all(Object)[Symbol.for('Symbol.dispose')]);
    }, nothingPreloaded);
    expect(stdout).to.equal('function\n');
  });

  describe('with NODE_DEBUG=emitpipe', () => {
    const outputWith = (NODE_DEBUG) =>
      spawn(process.execPath, ['test/fixtures/incidental-returns.js'], { env: { NODE_DEBUG } })
        .stderr;

    it('prints each stop or replacement once, and where its listener was added', () => {
      const lines = outputWith('emitpipe').trim().split('\n');
      const shorten = (line) =>
        line
          .replace(/^EMITPIPE \d+: /, '')
          .replace(/at .*incidental-returns\.js:(\d+).*/, 'on line $1');
      expect(lines.map(shorten)).to.eql([
        "upload 'data': listener write returned false, which stopped 2 later listener(s); added on line 8",
        "upload 'end': listener write returned false, which stopped 1 later listener(s); added on line 9",
        "upload 'list': listener (anonymous) returned an array, which replaced the args of 1 later listener(s); added on line 10",
        "upload 'list': listener write returned false, which stopped any later listener (it is the last); added on line 10",
        "upload 'outside': listener write returned false, which stopped 1 later listener(s); added at an unknown place",
        "Shop 'a': listener write returned false, which with the pipeline on would have stopped 2 later listener(s); added on line 25",
        "Shop 'a': listener (anonymous) returned an array, which with the pipeline on would have replaced the args of 1 later listener(s); added on line 26",
        "upload 'user.1': listener write returned false, which stopped any later listener (it is the last); added on line 29",
      ]);
    });

    it('prints a promise of false that nobody awaits, and leaves guards and rejections alone', () => {
      const script = async () => {
        const emitter = new (require('emitpipe'))();
        const allowed = async () => false;
        emitter
          .on('a', allowed)
          .on('a', () => allowed())
          .on('a', async () => true);
        emitter.on('b', () => false, { guard: true }).on('c', async () => Promise.reject('failed'));
        process.on('unhandledRejection', console.log);
        for (const name of ['a', 'b', 'c']) emitter.emit(name);
      };
      const { stdout, stderr } = spawnScript(script, { env: { NODE_DEBUG: 'emitpipe' } });
      expect(stderr.match(/listener .* returned .*;/g)).to.eql([
        'listener allowed returned a promise of false, which nobody awaited, so it did not stop 2 later listener(s);',
        'listener (anonymous) returned a promise of false, which nobody awaited, so it did not stop 1 later listener(s);',
      ]);
      expect(stdout.match(/^failed/gm)).to.have.length(1);
    });

    it("prints an interceptor's promise of false, and a listener's label", () => {
      const script = () => {
        const { allowIf, EventEmitter, intercept } = require('emitpipe');
        const emitter = new EventEmitter().on('a', () => false, { label: 'fraud' });
        intercept(emitter, { before: async () => false, label: 'ban' });
        intercept(emitter, { before: () => [1] });
        allowIf(emitter, 'a', () => true);
        emitter.emit('a');
      };
      const { stderr } = spawnScript(script, { env: { NODE_DEBUG: 'emitpipe' } });
      expect(stderr.match(/'a': .*; added at \S/g).map((line) => line.slice(5, -12))).to.eql([
        'listener fraud returned false, which stopped any later listener (it is the last)',
        'interceptor ban returned a promise of false, which nobody awaited, so it did not stop 1 later listener(s)',
      ]);
    });

    it('does without a place when stacks are no strings', () => {
      const script = () => {
        Error.prepareStackTrace = (_, frames) => frames;
        const emitter = new (require('emitpipe'))({ pipeline: false })
          .on('a', () => false)
          .on('a', () => 0);
        emitter.emit('a');
      };
      const { stderr } = spawnScript(script, { env: { NODE_DEBUG: 'emitpipe' } });
      expect(stderr).to.match(/^[^\n]*returned false.*added at an unknown place\n$/);
    });

    it('prints nothing without it', () => {
      expect(outputWith('')).to.equal('');
    });
  });
});
