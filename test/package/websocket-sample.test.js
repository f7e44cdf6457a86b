// The manual's transport, as people copy it.
import { expect } from 'chai';
import EventEmitter, { once } from 'emitpipe';
import { bridge } from 'emitpipe/bridge';
import { pathToFileURL } from 'node:url';
import { WebSocket, WebSocketServer } from 'ws';
import { compileText } from '../support/compile.js';
import { range, until } from '../support/helpers.js';
import { samples } from '../support/samples.js';
import { faultsOf, outcomeOf } from '../support/wire.js';

const { code } = samples.find((sample) => sample.code.includes('WebSocketServer'));
const transportAlone = `${code.slice(0, code.indexOf('const [shop'))}export { maxPayload, over };`;
const { maxPayload, over } = await import(pathToFileURL(compileText(transportAlone, 'websocket')));

describe("the manual's WebSocket transport", function () {
  this.timeout(60_000);
  let server, farSocket, till, link, heard, errors;
  beforeEach(async () => {
    [till, heard, errors] = [new EventEmitter(), [], []];
    server = new WebSocketServer({ host: '127.0.0.1', port: 0, maxPayload });
    await once(server, 'listening');
    const socket = new WebSocket(`ws://127.0.0.1:${server.address().port}`);
    [[farSocket]] = await Promise.all([once(server, 'connection'), once(socket, 'open')]);
    const shop = new EventEmitter().on('sale', (value) => void heard.push(value));
    bridge(shop, over(farSocket), { receive: 'sale', onError: () => {} });
    link = bridge(till, over(socket), { send: 'sale', onError: (error) => errors.push(error) });
  });
  afterEach(async () => {
    await link.close({ timeout: 0 });
    farSocket.terminate();
    server.close();
  });

  it('reports an event that is too large for the socket, and carries the next hundred', async () => {
    for (const value of ['€'.repeat(maxPayload / 2), ...range(100)]) till.emit('sale', value);
    await until(() => heard.length === 100);
    expect([heard, faultsOf(errors)]).to.eql([range(100), ['NOT_SENT']]);
  });

  it('shows and bounds what waits for a peer that has stopped reading', () => {
    farSocket.pause();
    const large = 'x'.repeat(1_000_000);
    for (let count = 0; count < 300; count++) till.emit('sale', large);
    expect([link.status.pending, faultsOf(errors)]).to.eql([269, Array(31).fill('OVERFLOW')]);
  });

  it('reports a socket that is cut, and publishes no more', async () => {
    farSocket.terminate();
    await until(() => errors.length);
    expect([faultsOf(errors), await outcomeOf(link.publish('sale'))]).to.eql([
      ['CONNECTION'],
      'NOT_SENT',
    ]);
  });
});
