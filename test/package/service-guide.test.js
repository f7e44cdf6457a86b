// The guide's whole service, as people copy it and then change it.
import { expect } from 'chai';
import { compileText } from '../support/compile.js';
import { node } from '../support/processes.js';
import { samplesOf } from '../support/samples.js';

const { code } = samplesOf('docs/guide-service.md').at(-1);

function runWith(original, replacement) {
  expect(code).to.include(original);
  return node([compileText(code.replace(original, replacement), 'service')]);
}

describe("the guide's service", function () {
  this.timeout(60_000);

  for (const plugins of ['[prices, mail]', '[ledger, mail]']) {
    it(`reports no success with only the plugins ${plugins}`, () => {
      expect(runWith('[prices, ledger, mail]', plugins)).to.equal('500\nsafe to exit\n');
    });
  }

  it('shuts down while clients keep ordering, and mails a receipt for each order that it confirmed', () => {
    const underLoad = `
      shop.on('order', () => sleep(20), 0);
      async function keepOrdering() {
        const order = () => fetch('http://127.0.0.1:' + port + '/tea', { method: 'POST', headers });
        while ((await order().catch(() => ({}))).status === 201) console.log(201);
      }
      const clients = [1, 2, 3, 4].map(keepOrdering);
      while (orders.length < 20) await sleep(5);
      await shutDown();
      await Promise.all(clients);`;
    const lines = runWith('await shutDown();', underLoad).trim().split('\n');
    const count = (start) => lines.filter((line) => line.startsWith(start)).length;
    expect(count('mailed')).to.equal(count('201')).and.be.at.least(20);
    expect(lines.at(-1)).to.equal('safe to exit');
  });
});
