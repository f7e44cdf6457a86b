import { expect } from 'chai';
import { redisStream } from 'emitpipe/redis';
import { expectCoded, thrownBy, warningsOf } from '../support/helpers.js';
import { clients, useServer } from './support.js';

describe("a stream's options", function () {
  this.timeout(30_000);
  const { server } = useServer();
  const streamWith = (options) => redisStream(clients.ioredis(server.url), 'key', options);

  it('bring a warning for an unknown option, and for those of a group without one', async () => {
    const known = {
      maxPending: 1,
      after: '0',
      codec: JSON,
      group: 'g',
      claimAfter: 1,
      maxAttempts: 1,
      retryDelay: () => 1,
    };
    const warnings = await warningsOf(() =>
      [known, { maxLength: 1 }, { gruop: 'g' }, { maxAttempts: 2 }, { retryDelay: () => 1 }].map(
        streamWith,
      ),
    );
    expect(warnings).to.have.length(3);
    expect(String(warnings[0])).to.match(/redisStream.*gruop.*group/);
    for (const warning of warnings.slice(1)) expect(String(warning)).to.include('without a group');
  });

  it('bring a warning for maxLength on a member', async () => {
    const [warning] = await warningsOf(() => streamWith({ group: 'g', maxLength: 50_000 }));
    expect(String(warning)).to.include('give it to the senders');
  });

  it('refuse a retryDelay that is no function', () => {
    const error = thrownBy(() => streamWith({ group: 'g', retryDelay: 1000 }));
    expectCoded(error, 'ERR_INVALID_ARG_TYPE', 'options.retryDelay');
  });

  it('refuse a position whose ID is past 64 bits', () => {
    const [most, past] = [2n ** 64n - 1n, 2n ** 64n];
    streamWith({ after: `1:${most}-${most}:0:0-0:` });
    for (const after of [`1-${past}`, `1:${past}-0:0:0-0:`, `1:0-0:0:0-${past}:`, 'x1-1'])
      expectCoded(
        thrownBy(() => streamWith({ after })),
        'ERR_INVALID_ARG_VALUE',
        'options.after',
      );
  });
});
