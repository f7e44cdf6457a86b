import { expect } from 'chai';
import { startRedis } from '../../scripts/redis-server.js';
import { expectSharedChat } from '../support/chat.js';
import { command } from './support.js';

describe('the chat server as two processes', function () {
  this.timeout(60_000);

  it('shares messages and presence over Redis', async () => {
    const server = await startRedis();
    try {
      await expectSharedChat({ REDIS_URL: server.url });
      expect(await command(server.url, 'XLEN', 'chat')).to.be.above(3);
    } finally {
      await server.stop();
    }
  });
});
