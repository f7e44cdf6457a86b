// The test plays the child process here, and so decides when it greets and when a write is confirmed.
import { expect } from 'chai';
import EventEmitter from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { EventEmitter as NodeEmitter } from 'node:events';
import { deserialize } from 'node:v8';
import sinon from 'sinon';
import { createTrace, noop, throwing, tick } from '../support/helpers.js';
import { outcomeSoFar } from '../support/wire.js';

describe("a link's writes to a process", () => {
  let child, emitter, link, writes, errors;
  beforeEach(() => {
    [emitter, writes, errors] = [new EventEmitter(), [], []];
    const send = ({ data }, confirm) => data && writes.push(confirm);
    child = Object.assign(new NodeEmitter(), { send, kill: noop });
    link = bridge(emitter, child, { events: 'a', onError: ({ message }) => errors.push(message) });
  });
  afterEach(() => void child.emit('disconnect'));
  const greet = () => child.emit('message', { emitpipe: 1, greeting: 'welcome' });
  const confirm = () => writes.shift()(null);

  function closeFor(milliseconds) {
    const clock = sinon.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    const closing = link.close();
    clock.tick(milliseconds);
    clock.restore();
    return closing;
  }

  it('are waited for by flush', async () => {
    const trace = createTrace();
    greet();
    emitter.emit('a');
    const flushing = link.flush().then(() => trace.push('flushed'));
    await tick();
    trace.push('confirmed');
    confirm();
    await flushing;
    expect(trace).to.eql(['confirmed', 'flushed']);
  });

  it('are waited for by flush while the process has yet to make its link', async () => {
    emitter.emit('a');
    const flushing = link.flush();
    expect(await outcomeSoFar(flushing)).to.equal('pending');
    greet();
    confirm();
    await flushing;
  });

  it('go on past a notice that is for another link', () => {
    greet();
    child.emit('message', { emitpipe: 1, notice: { to: 'another', leftAfter: 0 } });
    emitter.emit('a');
    expect(writes).to.have.length(1);
  });

  it('are waited for by close, however long a process with a link takes', async () => {
    greet();
    emitter.emit('a');
    const closing = closeFor(60_000);
    confirm();
    await closing;
    expect([errors, link.status.sent]).to.eql([[], 1]);
  });

  it('are given up by close, with the reason, where the process makes no link', async () => {
    emitter.emit('a');
    await closeFor(5000);
    expect(errors).to.eql(["An event was not sent ('a'): the other process made no link"]);
  });

  it('are reported where send throws', () => {
    greet();
    child.send = throwing(new Error('no channel'));
    emitter.emit('a');
    expect([errors, link.status.pending]).to.eql([["An event was not sent ('a'): no channel"], 0]);
  });

  it("lose only the properties of an error that the process's form does not take", () => {
    const sent = [];
    greet();
    child.send = ({ data }) => sent.push(deserialize(Buffer.from(data, 'base64')));
    const memory = new SharedArrayBuffer(1);
    const errorWith = (own) => Object.assign(new Error(), { code: 'E', ...own });
    emitter.emit('a', errorWith({ memory, body: {} }));
    emitter.emit('a', errorWith({ mixed: [memory, new Error()] }));
    emitter.emit('a', errorWith({ body: Buffer.alloc(2 ** 24), status: 500 }));
    expect(sent.map(({ errors: [{ shown }] }) => Object.keys(shown))).to.eql([
      ['code', 'body'],
      ['code'],
      ['code', 'status'],
    ]);
  });

  it('tell a sender that the link has closed, also from one that only receives', async () => {
    const sent = [];
    child.send = (envelope) => sent.push(envelope);
    const reader = bridge(new EventEmitter(), child, { name: 'one', receive: 'a' });
    child.emit('message', { 'emitpipe:one': 1, greeting: 'welcome', sender: 'far', number: 7 });
    await reader.close();
    expect(sent.map(({ sender, notice }) => [sender, notice])).to.eql([
      [undefined, undefined],
      [undefined, { to: 'far', leftAfter: 7 }],
    ]);
  });

  it('take no room once they are confirmed', () => {
    const large = Buffer.alloc(15 * 2 ** 20);
    greet();
    for (let count = 0; count < 14; count++) {
      emitter.emit('a', large);
      confirm();
    }
    expect([errors, link.status.sent]).to.eql([[], 14]);
  });

  it('are started on exit, since the greeting may be on its way', () => {
    const others = process.listeners('exit');
    for (let count = 0; count < 2; count++) emitter.emit('a');
    const [onExit, ...more] = process.listeners('exit').filter((one) => !others.includes(one));
    expect([writes.length, more]).to.eql([0, []]);
    onExit(0);
    expect([writes.length, process.listeners('exit')]).to.eql([2, others]);
  });
});
