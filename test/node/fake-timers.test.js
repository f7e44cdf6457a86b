import { expect } from 'chai';
import sinon from 'sinon';
import { checkTimeouts } from '../fixtures/fake-timers.js';
import { node } from '../support/processes.js';

describe('fake timers that are installed after the import', () => {
  it('work with sinon', async () => {
    const clock = sinon.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
    await checkTimeouts((milliseconds) => clock.tick(milliseconds)).finally(() => clock.restore());
  });

  it('work with node:test', function () {
    this.timeout(30_000);
    expect(node(['--test-reporter=tap', 'test/fixtures/node-test-runner.js'])).to.include(
      '# pass 1',
    );
  });
});
