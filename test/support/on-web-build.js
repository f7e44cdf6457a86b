// Runs the behaviour tests with the package's name pointed at the browser build.
import { equal } from 'node:assert';
import { readdirSync } from 'node:fs';
import { register } from 'node:module';

// A browser has no way to Node's modules. test/node/web-helpers.test.js has a runtime that does.
delete process.getBuiltinModule;
register('./web-build-resolver.js', import.meta.url);
equal((await import('emitpipe')).EventEmitterAsyncResource, undefined, 'this is the Node build');

const folder = new URL('../behaviour/', import.meta.url);
for (const file of readdirSync(folder)) await import(new URL(file, folder));
