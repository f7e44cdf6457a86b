import { expect } from 'chai';
import Main from 'emitpipe';
import Core from 'emitpipe/core';
import { createTrace, forBothEntries, noop, withPatched } from '../support/helpers.js';

forBothEntries('inheritance', (EventEmitter) => {
  function inherit(Child) {
    Object.setPrototypeOf(Child.prototype, EventEmitter.prototype);
    return new Child();
  }
  const copyOnto = (target) =>
    Object.defineProperties(target, Object.getOwnPropertyDescriptors(EventEmitter.prototype));

  const ways = {
    'class extends': () => new (class extends EventEmitter {})(),
    'an ES5 subclass that calls the constructor': () =>
      inherit(function () {
        EventEmitter.call(this);
      }),
    'an ES5 subclass that never calls it': () => inherit(function () {}),
    'Object.assign': () => Object.assign({}, EventEmitter.prototype),
    'properties copied onto a function': () => copyOnto(() => {}),
    'an object with no prototype': () => {
      const bare = copyOnto(Object.create(null));
      EventEmitter.call(bare.on('early', noop));
      return bare.off('early', noop);
    },
    'Object.create(instance)': () => Object.create(new EventEmitter()),
    'a Proxy': () => new Proxy(new EventEmitter(), {}),
  };

  for (const [way, create] of Object.entries(ways)) {
    it(`works through ${way}`, () => {
      const emitter = create();
      const trace = createTrace();
      expect([emitter.emit('a'), emitter.listeners('a'), emitter.eventNames()]).to.eql([
        false,
        [],
        [],
      ]);
      expect(
        emitter.off('a', noop).removeAllListeners('a').removeAllListeners().listenerCount('a'),
      ).to.equal(0);
      expect(() => emitter.emit('error', new Error('unheard'))).to.throw('unheard');
      emitter.on('a', function (value) {
        trace.push([this === emitter, value]);
      });
      emitter.once('a', (value) => [value + 1], 10);
      emitter.emit('a', 1);
      emitter.emit('a', 1);
      expect(trace).to.eql([
        [true, 2],
        [true, 1],
      ]);
    });
  }

  it('keeps listeners and a limit that were set before the constructor ran', () => {
    const emitter = inherit(function () {
      EventEmitter.call(this.on('a', noop).setMaxListeners(3));
    });
    expect([emitter.listeners('a'), emitter.getMaxListeners()]).to.eql([[noop], 3]);
  });

  it('does not share listeners through a prototype that is an instance', () => {
    function Child() {
      EventEmitter.call(this);
    }
    Child.prototype = new EventEmitter();
    new Child().on('a', noop);
    expect(new Child().listenerCount('a')).to.equal(0);
  });

  it('reaches overrides of on, prependListener, emit and removeListener where Node does', () => {
    const trace = [];
    class Spy extends EventEmitter {}
    for (const method of [
      'on',
      'prependListener',
      'emit',
      'removeListener',
      'removeAllListeners',
    ]) {
      Spy.prototype[method] = function (...args) {
        trace.push(`${method} ${args[0]}`);
        return EventEmitter.prototype[method].apply(this, args);
      };
    }
    const emitter = new Spy().addListener('a', noop).once('a', noop).prependOnceListener('b', noop);
    emitter.emit('a');
    emitter.off('a', noop).addListener('removeListener', noop).removeAllListeners();
    expect(trace).to.eql([
      'on a',
      'prependListener b',
      'emit a',
      'removeListener a',
      'removeAllListeners undefined',
      'removeAllListeners b',
      'removeListener b',
      'emit removeListener',
      'removeAllListeners removeListener',
      'removeListener removeListener',
      'emit removeListener',
    ]);
  });

  it("keeps a once listener's priority through an override that forwards two arguments", () => {
    class Forwarding extends EventEmitter {
      on(name, listener) {
        return super.on(name, listener);
      }
    }
    const trace = createTrace();
    new Forwarding().on('a', trace.of('plain')).once('a', trace.of('early'), 1).emit('a');
    expect(trace).to.eql(['early', 'plain']);
  });

  it('removes a once listener that an override gave options', () => {
    class Urgent extends EventEmitter {
      on(name, listener) {
        return super.on(name, listener, 1);
      }
    }
    const emitter = new Urgent()
      .once('a', noop)
      .once('a', Object, { observe: true })
      .once('b', noop);
    expect(emitter.listeners('a')).to.eql([noop, Object]);
    emitter.emit('a');
    expect(emitter.off('b', noop).eventNames()).to.eql([]);
  });

  it("neither calls nor overwrites a subclass's own members", () => {
    class Command extends EventEmitter {
      name() {
        return 'own';
      }
    }
    for (const key of ['all', 'pipe', 'waitFor']) Command.prototype[key] = () => expect.fail(key);
    const command = new Command({ name: 'option' });
    expect([command.name(), command.once('a', noop).emit('a')]).to.eql(['own', true]);
  });

  it('runs a replaced init', async () => {
    const trace = createTrace();
    await withPatched(EventEmitter, 'init', trace.of('init'), () => [
      new EventEmitter(),
      new EventEmitter('options'),
    ]);
    expect(trace).to.eql([
      ['init', undefined],
      ['init', 'options'],
    ]);
  });

  it('has a constructor and methods named as in Node', () => {
    const { prototype } = EventEmitter;
    expect([EventEmitter.name, prototype.constructor]).to.eql(['EventEmitter', EventEmitter]);
    expect([prototype.on, prototype.off]).to.eql([prototype.addListener, prototype.removeListener]);
    expect([EventEmitter.EventEmitter, EventEmitter.EventPipe]).to.eql([
      EventEmitter,
      EventEmitter,
    ]);
  });
});

describe("the main entry's extra methods", () => {
  it('are not copied by mixins, and are absent from the core', () => {
    const enumerable = [];
    for (const key in Main.prototype) enumerable.push(key);
    for (const key of ['all', 'waitFor', 'pipe', 'emitResult', 'emitAsync']) {
      expect(Main.prototype[key]).to.be.a('function');
      expect([...enumerable, ...Object.getOwnPropertyNames(Main.prototype)]).not.to.include(key);
      expect(key in new Core()).to.equal(false);
    }
    expect(new Main()).to.be.instanceOf(Core);
  });
});
