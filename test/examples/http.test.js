import { expect } from 'chai';
import { waitFor } from 'emitpipe';
import { bus } from 'emitpipe/bus';
import { record } from 'emitpipe/testing';
import { createService } from '../../examples/request-bus.js';
import { node } from '../support/processes.js';

describe('the HTTP examples', function () {
  this.timeout(30_000);

  it('serve, rewrite and stop requests, and then exit', () => {
    expect(node(['examples/service.js']).trim().split('\n')).to.eql([
      'GET /hello -> 200 served /hello',
      'GET /Shop/ITEMS -> 200 served /shop/items',
      'GET /ADMIN/users -> 403 stopped /admin/users',
    ]);
  });

  it("keep a request's bus while its body is read", async () => {
    const strays = record(bus.pipe('audit'));
    const server = createService();
    await waitFor(server.listen(0, '127.0.0.1'), 'listening');
    const post = async (body) =>
      (await fetch(`http://127.0.0.1:${server.address().port}/`, { method: 'POST', body })).json();
    const names = ['ada', 'b'.repeat(200_000)];
    const bodies = await Promise.all(names.map(post)).finally(() => server.close());
    expect([bodies, strays.events]).to.eql([
      names.map((name) => ({ name, audit: [`created ${name}`] })),
      [],
    ]);
    bus.close();
  });

  it('give each request its own bus, and filter each response', async () => {
    const metrics = record(bus.pipe('metrics'));
    const server = createService();
    await waitFor(server.listen(0, '127.0.0.1'), 'listening');
    const get = async (id) =>
      (await fetch(`http://127.0.0.1:${server.address().port}/${id}`)).json();
    const bodies = await Promise.all([1, 2, 'x'].map(get)).finally(() => server.close());

    expect(bodies).to.eql([
      { id: 1, audit: ['loading 1', 'loaded 1'] },
      { id: 2, audit: ['loading 2', 'loaded 2'] },
      { error: 'No such user: x', audit: ['loading x'] },
    ]);
    expect(await metrics.next('served', (url) => url === '/x')).to.eql(['/x', 404]);
    expect(metrics.events).to.have.length(3);
    bus.close();
  });
});
