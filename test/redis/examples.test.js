import { expect } from 'chai';
import { expectSharedChat } from '../support/chat.js';
import { node } from '../support/processes.js';
import { expectPromisedOutput, samples } from '../support/samples.js';
import { useServer } from './support.js';

describe('the examples on Redis', function () {
  this.timeout(60_000);
  const { server, call } = useServer();

  it('share the chat between two processes', async () => {
    await expectSharedChat({ REDIS_URL: server.url });
    expect(await call('XLEN', 'chat')).to.be.above(3);
  });

  it('mail each order once, though a worker is killed and an order fails', () => {
    expect(node(['examples/workers.js'], { env: { REDIS_URL: '' } }))
      .to.include('killed')
      .and.include('Order 13 is a dead letter')
      .and.include('All 20 orders');
  });

  for (const sample of samples.filter(({ name }) => name.startsWith('docs-redis'))) {
    it(`print what they say in sample ${sample.name}`, () =>
      expectPromisedOutput(sample, { env: { REDIS_URL: server.url } }));
  }
});
