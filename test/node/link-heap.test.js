import { expect } from 'chai';
import { spawnScript } from '../support/processes.js';

/** Fills one queue of a link until that reports, and prints the code. */
function flood(queue, length) {
  const emitter = new (require('emitpipe'))().on('a', () => new Promise(() => {}));
  const onError = ({ code }) => (console.log(code), process.exit());
  const linkOn = (channel, options) =>
    require('emitpipe/bridge').bridge(emitter, channel, { events: 'a', onError, ...options });
  let receive;
  const stuck = {
    open: (receiver) => ({ receive } = receiver),
    send: (message) => new Promise((resolve) => kept.push([message, resolve])),
  };
  const kept = [];
  if (queue === 'a named link') linkOn(new MessageChannel().port1, { name: 'never' });
  else linkOn(stuck, { concurrency: 1 });
  for (let seq = 1; ; seq++) {
    const arg = length ? Buffer.alloc(length, `${seq}`).toString('latin1') : {};
    if (queue === 'concurrency') receive({ emitpipe: 1, from: 'f', seq, event: 'a', args: [arg] });
    else emitter.emit('a', arg);
  }
}

describe('a link under a small heap', function () {
  this.timeout(120_000);
  for (const queue of ['concurrency', "a transport's send", 'a named link']) {
    for (const [events, length, heap] of [
      ['events of 100 kB', 100_000, 600],
      ['small events', 0, 300],
    ]) {
      it(`reports an overflow of ${events} that wait for ${queue}`, () => {
        const flags = [`--max-old-space-size=${heap}`];
        const { stdout, status } = spawnScript(flood, { args: [queue, length], flags });
        expect([stdout, status]).to.eql(['ERR_BRIDGE_OVERFLOW\n', 0]);
      });
    }
  }
});
