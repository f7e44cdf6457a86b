// An HTTP service with a bus for each request, and a pipeline over each response.
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { setImmediate } from 'node:timers/promises';
import { Bus, bus, getPipe } from 'emitpipe/bus';
import { pipeline } from 'emitpipe/pipeline';

// Code deep inside a request reports to that request, without being handed anything.
async function loadUser(id) {
  getPipe('audit').emit('step', `loading ${id}`);
  await setImmediate();
  if (!/^\d+$/.test(id)) throw new Error(`No such user: ${id}`);
  getPipe('audit').emit('step', `loaded ${id}`);
  return JSON.stringify({ id: Number(id), passwordHash: 'not for clients' });
}

// A callback such as that of `request.on('end', …)` runs outside the request's scope, where
// `getPipe` gives the application-wide bus's pipes. Code that follows an `await` is still inside.
async function createUser(request) {
  const name = await text(request);
  getPipe('audit').emit('step', `created ${name}`);
  return JSON.stringify({ name, passwordHash: 'not for clients' });
}

// The filters share one state, so the body is parsed once.
const finishResponse = pipeline(
  (reply, state) => (state.json = JSON.parse(reply.body)),
  (reply, state) => delete state.json.passwordHash,
  (reply, state) => (state.json.audit = reply.steps),
  (reply, state) => (reply.body = JSON.stringify(state.json)),
);

async function handle(request, response) {
  const reply = { status: 200, steps: [] };
  getPipe('audit').on('step', (step) => reply.steps.push(step));
  getPipe('http').on('response', finishResponse);
  try {
    reply.body = await (request.method === 'POST'
      ? createUser(request)
      : loadUser(request.url.slice(1)));
  } catch (error) {
    Object.assign(reply, { status: 404, body: JSON.stringify({ error: error.message }) });
  }
  getPipe('http').emit('response', reply);
  // The application-wide bus stays in reach.
  bus.pipe('metrics').emit('served', request.url, reply.status);
  response.writeHead(reply.status, { 'content-type': 'application/json' }).end(reply.body);
}

export function createService() {
  return createServer((request, response) => {
    const requestBus = new Bus();
    requestBus.run(() => handle(request, response)).finally(() => requestBus.close());
  });
}
