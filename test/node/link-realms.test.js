import { expect } from 'chai';
import EventEmitter from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { runInNewContext } from 'node:vm';
import { noop, withPatched } from '../support/helpers.js';
import { loneLink, lonePort } from '../support/wire.js';

describe("another realm's error on a link", () => {
  /** Sends the error, and lets it arrive as itself, as a clone from another realm would. */
  async function arrivalOf(error) {
    const [near, far] = [loneLink(), loneLink()];
    const heard = far.emitter.waitFor('a');
    near.emitter.emit('a', error);
    const [row] = near.end.queue[0].errors;
    far.end.receiver.receive({ ...far.messageOf([error]), errors: [{ ...row, error }] });
    return (await heard)[0];
  }

  it("arrives as an instance of this realm's Error", async () => {
    const error = await arrivalOf(runInNewContext('new Error("far")'));
    expect(error).to.be.instanceOf(Error).and.include({ message: 'far' });
  });

  it('keeps its class if it is a DOMException, which needs its getters', async () => {
    const Class = runInNewContext(`(class extends Error {
      #code = 20;
      get code() { return this.#code; }
      get [Symbol.toStringTag]() { return 'DOMException'; }
    })`);
    expect(await arrivalOf(new Class()))
      .to.be.instanceOf(Class)
      .and.include({ code: 20 });
  });
});

describe('a link where the globals of the web are hidden, as under jsdom', () => {
  it("keeps an error's properties, and refuses what cannot be copied", () =>
    withPatched(globalThis, 'structuredClone', undefined, () => {
      const { emitter, end, errors } = loneLink();
      emitter.emit('a', Object.assign(new Error(), { order: { id: 7 } }));
      emitter.emit('a', noop);
      expect([end.queue[0].errors[0].shown, errors.length]).to.eql([{ order: { id: 7 } }, 1]);
    }));

  it('opens a BroadcastChannel by its name', async () => {
    const [near, far] = [new EventEmitter(), new EventEmitter()];
    const links = await withPatched(globalThis, 'BroadcastChannel', undefined, () =>
      [near, far].map((emitter) => bridge(emitter, 'hidden', { events: 'a' })),
    );
    const heard = far.waitFor('a');
    near.emit('a', 1);
    expect(await heard).to.eql([1]);
    await Promise.all(links.map((link) => link.close()));
  });
});

describe('a named link that only sends, where the host has no BroadcastChannel', () => {
  it('still sends, and then stops listening', async () => {
    const [emitter, port] = [new EventEmitter(), lonePort()];
    await withPatched(globalThis, 'BroadcastChannel', {}, () =>
      bridge(emitter, port, { name: 'one', send: 'a' }),
    );
    emitter.emit('a', 1);
    port.emit('message', Object.assign(['emitpipe:one', 'hello'], { givesNotice: true }));
    expect([port.posted.at(-1).at(-1), port.listenerCount('message')]).to.eql([1, 0]);
  });
});
