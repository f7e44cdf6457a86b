import { expect } from 'chai';
import EventEmitter from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { runInNewContext } from 'node:vm';
import { noop, withPatched } from '../support/helpers.js';
import { loneLink } from '../support/wire.js';

describe("another realm's error on a link", () => {
  /** Sends the arg, and hands it to another link just as it left. */
  async function across(arg) {
    const [near, far] = [loneLink(), loneLink()];
    const heard = far.emitter.waitFor('a');
    near.emitter.emit('a', arg);
    far.end.receiver.receive(near.end.queue[0]);
    return (await heard)[0];
  }

  it("arrives as an instance of this realm's Error", async () => {
    const error = await across(runInNewContext('Object.assign(new Error("far"), { code: "E" })'));
    expect(error).to.be.instanceOf(Error).and.include({ message: 'far', code: 'E' });
  });

  it('is taken for an error if it is a DOMException, and keeps the class whose getters it needs', () => {
    const sent = runInNewContext(`new (class extends Error {
      #code = 20;
      get code() { return this.#code; }
      get [Symbol.toStringTag]() { return 'DOMException'; }
    })()`);
    const Class = sent.constructor;
    const { emitter, end } = loneLink();
    emitter.emit('a', sent);
    const [row] = end.queue[0].errors;
    // Newer Nodes clone it as a DOMException of their own realm.
    end.receiver.receive({
      ...end.queue[0],
      from: 'far',
      args: [sent],
      errors: [{ ...row, error: sent }],
    });
    expect([row.hidden.code, sent instanceof Class]).to.eql([20, true]);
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
