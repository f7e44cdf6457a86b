import { reactive } from '@vue/reactivity';
import { expect } from 'chai';
import EventEmitter, { entries } from 'emitpipe';
import { attach, Bus, bus, detach, getPipe, onEvent, pipeAware } from 'emitpipe/bus';
import { EventEmitter as NodeEmitter } from 'node:events';
import { importTypeScript } from '../support/compile.js';
import { expectBadType, thrownBy } from '../support/helpers.js';

for (const [kind, experimentalDecorators] of Object.entries({
  standard: false,
  experimental: true,
})) {
  describe(`${kind} decorators`, () => {
    let classes, news;
    before(async function () {
      this.timeout(30_000);
      classes = await importTypeScript('test/fixtures/subscribers.ts', kind, {
        experimentalDecorators,
      });
    });
    beforeEach(() => (news = getPipe('news')));
    afterEach(() => bus.close());

    function publishAll() {
      for (const name of ['story', 'sport', 'weather', 'traffic', 'rare', 'extra'])
        news.emit(name, name);
    }

    it("leave a later attachment alone when an earlier one's undo is called", () => {
      const editor = new classes.Editor();
      const undo = attach(editor, news);
      detach(editor);
      attach(editor, news);
      undo();
      expect(news.listenerCount('story')).to.equal(1);
      detach(editor);
      expect(news.listenerCount('story')).to.equal(0);
    });

    it('find the marks through a Proxy, and on a frozen subscriber', () => {
      for (const subscriber of [
        new Proxy(new classes.Editor(), {}),
        reactive(new classes.Editor()),
        new classes.Frozen(),
      ]) {
        const emitter = new EventEmitter();
        attach(subscriber, emitter);
        expect(emitter.emitResult('story', 'a').args).to.eql(['A']);
      }
    });

    it('subscribe methods to one name, to several and to ANY', () => {
      const reader = new classes.Reader(7);
      publishAll();
      expect(reader.heard).to.eql([
        ['story', 'story'],
        ['brief', 'sport'],
        ['brief', 'weather'],
        ['brief', 'traffic'],
        ['any', 'rare', 'rare'],
      ]);
      expect([reader.id, reader.constructor, classes.Reader.name]).to.eql([
        7,
        classes.Reader,
        'Reader',
      ]);
    });

    it("subscribe a subclass's overrides, its own methods and inherited ones, once each", () => {
      const [child, parent] = [new classes.Overriding(), new classes.Reader()];
      publishAll();
      expect(child.heard).to.eql([['overridden', 'story'], ...parent.heard.slice(1), 'extra']);
    });

    it("subscribe a marked subclass of a marked class once, with the override's options", () => {
      const reader = new classes.MarkedAgain();
      news.emit('story', 1);
      getPipe('archive').emit('story', 2);
      expect(reader.heard).to.eql([
        ['marked again', 1],
        ['marked again', 2],
      ]);
      expect(entries(news, 'story').map(({ priority }) => priority)).to.eql([10]);
    });

    it('leave nothing behind after detach', () => {
      const readers = [new classes.Overriding(), new classes.MarkedAgain()];
      for (const reader of [...readers, ...readers]) detach(reader);
      publishAll();
      expect([
        readers.flatMap(({ heard }) => heard),
        news.eventNames(),
        getPipe('archive').eventNames(),
      ]).to.eql([[], [], []]);
    });

    it('use the current bus', () => {
      const own = new Bus();
      own.run(() => new classes.Reader());
      expect([own.pipe('news').listenerCount('story'), news.listenerCount('story')]).to.eql([1, 0]);
    });

    it('let attach put a subscriber in the pipeline, until it is undone', () => {
      const reader = new classes.Reader();
      const stop = attach(new classes.Editor(), news);
      news.emit('story', 'one');
      stop();
      news.emit('story', 'two');
      expect(reader.heard).to.eql([
        ['story', 'ONE'],
        ['story', 'two'],
      ]);
    });

    it('attach nothing when a mark cannot be met', () => {
      const foreign = new NodeEmitter();
      expectBadType(() => attach(new classes.Editor(), foreign), 'emitter', 'an emitpipe emitter');
      expectBadType(
        () => attach(Object.assign(new classes.Editor(), { watch: 1 }), news),
        'method',
        'of type function',
      );
      expect([foreign.eventNames(), news.eventNames()]).to.eql([[], []]);
    });

    it('refuse the wrong place', () => {
      expect(thrownBy(classes.markField)).to.include({
        code: 'ERR_INVALID_ARG_TYPE',
        message: '@onEvent can only mark a method',
      });
      expect(classes.markMethodAsClass).to.throw('@pipeAware can only mark a class');
    });
  });
}

describe('decorators', () => {
  it('tell private methods of one name apart', async () => {
    const { Child } = await importTypeScript('test/fixtures/private-subscribers.ts', 'private');
    const [child, emitter] = [new Child(), new EventEmitter()];
    attach(child, emitter);
    emitter.emit('a');
    expect(child.heard).to.eql(['parent', 'child']);
  });

  it('can be called as functions, with a context of either kind', () => {
    for (const context of [undefined, { kind: 'class' }]) {
      const heard = [];
      class Reader {
        read(story) {
          heard.push(story);
        }
      }
      const { prototype } = Reader;
      onEvent('story')(prototype, 'read', Object.getOwnPropertyDescriptor(prototype, 'read'));
      new (pipeAware('news')(Reader, context))();
      getPipe('news').emit('story', 1);
      bus.close();
      expect(heard).to.eql([1]);
    }
  });

  it('refuse bad input', () => {
    expectBadType(() => onEvent(), 'eventName');
    expectBadType(() => onEvent('a', '1'), 'priority');
    expectBadType(() => pipeAware(1), 'pipeName', 'of type string');
    expectBadType(() => attach(null, new EventEmitter()), 'subscriber', 'of type object');
    expectBadType(() => attach({}, {}), 'emitter');
    expectBadType(() => detach(), 'subscriber');
  });
});
