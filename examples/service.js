// A small HTTP service whose requests go through a pipeline of prioritised listeners.
import { createServer } from 'node:http';
import { EventEmitter, once } from 'emitpipe'; // was: from 'node:events'

const requests = new EventEmitter();

// Added first, but runs last: the default priority is 50.
requests.on('request', (path, response) => {
  response.end(`served ${path}`);
});

// A returned array replaces the args of the listeners that follow.
requests.on('request', (path, response) => [path.toLowerCase(), response], 10);

// Returning false stops the event. As a guard it stops it by throwing too, whatever takes the error.
requests.on(
  'request',
  (path, response) => {
    response.writeHead(403).end(`stopped ${path}`);
    return false;
  },
  { guard: true, priority: 20, predicate: (path) => path.startsWith('/admin') },
);

const server = createServer((request, response) => requests.emit('request', request.url, response));
await once(server.listen(0, '127.0.0.1'), 'listening');

for (const path of ['/hello', '/Shop/ITEMS', '/ADMIN/users']) {
  const response = await fetch(`http://127.0.0.1:${server.address().port}${path}`);
  console.log(`GET ${path} -> ${response.status} ${await response.text()}`);
}
server.close();
