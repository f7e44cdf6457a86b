import { expect } from 'chai';
import EventEmitter from 'emitpipe';
import { record } from 'emitpipe/testing';
import { rejectionOf } from '../support/helpers.js';

describe("a timeout's message", () => {
  it('shows nested args, within a bounded length', async () => {
    const emitter = new EventEmitter();
    const waiting = rejectionOf(record(emitter).next('b', { timeout: 0 }));
    emitter.emit('a', { items: [{ sku: 'tea' }] });
    emitter.emit('a', Object.fromEntries(Array.from({ length: 9999 }, (_, key) => [key, key])));
    expect((await waiting).message)
      .to.include("{ items: [ { sku: 'tea' } ] }")
      .and.to.have.length.below(1000);
  });
});
