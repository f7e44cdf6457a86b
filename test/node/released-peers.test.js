// Messages that version 1.1.0 sent for the two events below. Both versions share a channel during a deploy.
import { expect } from 'chai';
import EventEmitter from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { readFileSync } from 'node:fs';
import { deserialize } from 'node:v8';
import { noop } from '../support/helpers.js';

const recorded = JSON.parse(
  readFileSync(new URL('../fixtures/messages-1.1.json', import.meta.url)),
);
const events = [['first', new Map([[1, 2n]])], [new RangeError('far')]];
const decode = (text) => deserialize(Buffer.from(text, 'base64'));

/** What 1.1.0 looks at in a message, but for its sender's random name. */
const partsOf = ({ emitpipe, seq, event, args }) => [emitpipe, seq, event, args];

const channels = {
  port: {
    make: (sent) =>
      Object.assign(new EventEmitter(), {
        postMessage: (data) => sent.push(structuredClone(data)),
      }),
    messages: () => recorded.port.map(decode),
    read: ([tag, format, , ...rest]) => [tag, format, ...rest],
  },
  process: {
    make: (sent) =>
      Object.assign(new EventEmitter(), {
        kill: noop,
        send: (data, done) => (sent.push(data), queueMicrotask(() => done(null))),
      }),
    messages: () => recorded.process,
    read: ({ emitpipe, greeting, data }) => [emitpipe, greeting, data && partsOf(decode(data))],
  },
  transport: {
    make: (sent) =>
      Object.assign(new EventEmitter(), {
        open(receiver) {
          this.on('message', receiver.receive);
        },
        send: (message) => sent.push(message),
      }),
    messages: () => recorded.transport.map(decode),
    read: partsOf,
  },
};

describe('a link beside one of version 1.1', () => {
  for (const [kind, { make, messages, read }] of Object.entries(channels)) {
    it(`hears it once, and says the same as it does, over a ${kind}`, async () => {
      const [emitter, sent, heard] = [new EventEmitter(), [], []];
      const channel = make(sent);
      const link = bridge(emitter, channel, { events: 'a' });
      const hear = (...args) => void heard.push(args);
      emitter.on('a', hear);
      for (const message of [...messages(), messages().at(-1)]) channel.emit('message', message);
      emitter.off('a', hear);
      for (const args of events) emitter.emit('a', ...args);
      await link.close();
      expect([heard, sent.map(read)]).to.eql([events, messages().map(read)]);
    });
  }
});
