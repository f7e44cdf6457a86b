// Lets tests that are written for mocha run under Jest and Vitest.
import { runInThisContext } from 'node:vm';

// Jest's copy of `process` hears neither warnings nor unhandled rejections. And for an unheard
// 'error', Node's emit throws only an instance of its own `Error` as it is.
globalThis.hostGlobals = runInThisContext('globalThis');

// The runner's own timeout is long enough for every test.
const context = { timeout() {} };
const { describe, it } = globalThis;

globalThis.describe = (title, suite) => describe(title, () => void suite.call(context));
globalThis.it = (title, test) => it(title, async () => void (await test.call(context)));

// Vitest would call what a hook returns, and Jest refuses it.
for (const name of ['beforeEach', 'afterEach']) {
  const hook = globalThis[name];
  globalThis[name] = (action) => hook(async () => void (await action.call(context)));
}
