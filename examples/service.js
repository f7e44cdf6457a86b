// A small HTTP service whose requests go through a check and a pipeline of prioritised listeners.
import { createServer } from 'node:http';
import { allowIf, EventEmitter, once } from 'emitpipe'; // was: from 'node:events'

const requests = new EventEmitter();

// Added first, but runs last: the default priority is 50.
requests.on('request', (path, response) => {
  response.end(`served ${path}`);
});

// A returned array replaces the args of the listeners that follow.
requests.on('request', (path, response) => [path.toLowerCase(), response], 10);

// A check runs ahead of every listener, so it gets the path as it came. Only `true` lets it through.
allowIf(requests, 'request', (path) => !path.toLowerCase().startsWith('/admin'));

const server = createServer(({ url }, response) => {
  const { stoppedBy } = requests.emitResult('request', url, response);
  if (stoppedBy?.kind === 'check') response.writeHead(403).end(`stopped ${url.toLowerCase()}`);
});
await once(server.listen(0, '127.0.0.1'), 'listening');

for (const path of ['/hello', '/Shop/ITEMS', '/ADMIN/users']) {
  const response = await fetch(`http://127.0.0.1:${server.address().port}${path}`);
  console.log(`GET ${path} -> ${response.status} ${await response.text()}`);
}
server.close();
