import { expect } from 'chai';
import EventEmitter from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { range, tick, until } from '../support/helpers.js';
import { faultsOf, loneLink, lonePort, wire } from '../support/wire.js';

describe('links with names', () => {
  let links, ports, errors;
  beforeEach(() => ([links, ports, errors] = [[], new MessageChannel(), []]));
  afterEach(async () => {
    await Promise.all(links.map((link) => link.close()));
    ports.port1.close();
  });
  function end(channel, options) {
    const [emitter, heard] = [new EventEmitter(), []];
    const link = bridge(emitter, channel, { onError: (error) => errors.push(error), ...options });
    links.push(link);
    return { emitter: emitter.on('a', (value) => void heard.push(value)), heard, link };
  }

  const channels = {
    port: () => [ports.port1, ports.port2],
    BroadcastChannel: () => ['named', 'named'],
  };
  for (const [kind, open] of Object.entries(channels)) {
    it(`share a ${kind}, and hear only their own`, async () => {
      const [near, far] = open();
      const pairs = [undefined, 'one', 'two'].map((name) => [
        end(near, { name, send: 'a' }),
        end(far, { name, receive: 'a' }),
      ]);
      pairs.forEach(([sender], index) => sender.emitter.emit('a', index));
      await until(() => pairs.every(([, reader]) => reader.heard.length));
      await tick();
      expect([pairs.map(([, reader]) => reader.heard), errors]).to.eql([[[0], [1], [2]], []]);
    });
  }

  it("hear only their own on a user's transport", () => {
    const ends = wire({ manual: true });
    const [sender, reader] = ends.map((one) => end(one, { name: 'one', events: 'a' }));
    [1, 2, 3].forEach((value) => sender.emitter.emit('a', value));
    [ends[0].queue[0].name, ends[0].queue[1].name] = ['two', undefined];
    ends[0].deliver();
    expect(reader.heard).to.eql([3]);
  });

  it('keep their events, as emitted, for an end that is made late', async () => {
    end(ports.port2, { events: 'a' });
    const sender = end(ports.port1, { name: 'late', send: 'a' });
    const order = { id: 0 };
    // A browser has no process whose exit could be watched.
    const { process } = globalThis;
    globalThis.process = undefined;
    sender.emitter.emit('a', order);
    globalThis.process = process;
    for (order.id of [1, 2]) sender.emitter.emit('a', order);
    await tick();
    expect(sender.link.status).to.include({ sent: 0, pending: 3 });
    const reader = end(ports.port2, { name: 'late', receive: 'a' });
    await until(() => reader.heard.length === 3);
    expect([reader.heard, sender.link.status.sent]).to.eql([range(3).map((id) => ({ id })), 3]);
  });

  it('send what they kept when an end that was there first answers', async () => {
    const reader = end(ports.port2, { name: 'early', receive: 'a' });
    // Another link takes the reader's greeting off the port.
    end(ports.port1, { receive: 'a' });
    await tick().then(tick);
    end(ports.port1, { name: 'early', send: 'a' }).emitter.emit('a', 1);
    await until(() => reader.heard.length);
    expect([reader.heard, errors]).to.eql([[1], []]);
  });

  it('that only send greet once, and listen only until they are answered', () => {
    const port = lonePort();
    const { emitter } = end(port, { name: 'one', send: 'a' });
    const listening = [port.listenerCount('message')];
    for (const value of [1, 2]) emitter.emit('a', value);
    listening.push(port.listenerCount('message'));
    port.emit('message', ['emitpipe:one', 'welcome']);
    listening.push(port.listenerCount('message'));
    expect([listening, port.posted.map((data) => data.at(-1))]).to.eql([
      [0, 1, 0],
      ['hello', 1, 2],
    ]);
  });

  it('keep nothing for a BroadcastChannel, which has no one other end', () => {
    const { emitter, link } = end('alone', { name: 'one', send: 'a' });
    emitter.emit('a');
    expect(link.status).to.include({ sent: 1, pending: 0 });
  });

  it('report what they kept when the port ends, and what a listener sends just then', async () => {
    const port = lonePort();
    const onError = (error) => errors.push(error) === 1 && sender.emitter.emit('a');
    const sender = end(port, { name: 'never', send: 'a', onError });
    [1, 2].forEach((value) => sender.emitter.emit('a', value));
    const { error: log } = console;
    console.error = (_, error) => errors.push(error);
    port.emit('close');
    console.error = log;
    expect([faultsOf(errors), sender.link.status.state]).to.eql([
      Array(3).fill('NOT_SENT'),
      'closed',
    ]);
  });
});

describe('a link on a port', () => {
  it('posts the list of relays and the table of errors only with an event that has them', () => {
    const port = lonePort();
    const { emitter, arrive } = loneLink();
    bridge(emitter, port, { send: 'a' });
    emitter.emit('a');
    emitter.emit('a', new Error());
    arrive();
    const extrasOf = (data) => ['via', 'errors'].filter((key) => key in data);
    expect(port.posted.map(extrasOf)).to.eql([[], ['errors'], ['via']]);
  });
});
