// Runs the behaviour tests in Chromium, under a strict Content-Security-Policy.
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { delimiter, join } from 'node:path';
import { buildSync } from 'esbuild';
import { chromium } from 'playwright-core';
import { root } from './tools.js';

const POLICY = "default-src 'none'; script-src 'self'";

const SET_UP = `
globalThis.violations = [];
addEventListener('securitypolicyviolation', (event) => violations.push(event.sourceFile));
mocha.setup({ ui: 'bdd', timeout: 10000, reporter: function () {} });`;

// The last step breaks the policy on purpose, which shows that violations are being heard.
const RUN = `
const failures = [];
const runner = mocha.run().on('fail', (test, error) => failures.push(test.fullTitle() + ': ' + error.message));
runner.on('end', () => {
  addEventListener('securitypolicyviolation', (event) => {
    if (event.sourceFile.endsWith('/run.js')) report({ passes: runner.stats.passes, failures, violations: violations.slice(0, -1) });
  });
  try { new Function(''); } catch {}
});`;

function findChromium() {
  const candidates = process.env.PATH.split(delimiter).map((folder) => join(folder, 'chromium'));
  const path = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!path) throw new Error('Install chromium, or set CHROMIUM to its path');
  return path;
}

function bundle(project, files) {
  const stdin = {
    contents: files.map((file) => `import './${file}';`).join('\n'),
    resolveDir: join(project, 'test'),
  };
  return buildSync({ stdin, bundle: true, platform: 'browser', format: 'esm', write: false })
    .outputFiles[0].text;
}

const pageWith = (paths) =>
  `<!doctype html>${paths.map((path) => `<script ${path === '/mocha.js' ? '' : 'type="module"'} src="${path}"></script>`).join('')}`;

async function serve(scripts) {
  const pages = {
    '/': pageWith(['/mocha.js', '/set-up.js', '/tests.js', '/run.js']),
    '/tab': pageWith(['/peer.js']),
  };
  const server = createServer(({ url }, response) => {
    const type = scripts[url] ? 'text/javascript' : 'text/html';
    response.writeHead(200, {
      'content-type': `${type}; charset=utf-8`,
      'content-security-policy': POLICY,
    });
    response.end(scripts[url] ?? pages[url]);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

export async function passesInChromium(project) {
  const browser = await chromium.launch({
    executablePath: findChromium(),
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });
  const server = await serve({
    '/mocha.js': readFileSync(join(root, 'node_modules/mocha/mocha.js')),
    '/set-up.js': SET_UP,
    '/tests.js': bundle(project, [
      ...readdirSync(join(project, 'test/behaviour')).map((file) => `behaviour/${file}`),
      'browser/channels.js',
    ]),
    '/peer.js': bundle(project, ['browser/peer-main.js']),
    '/run.js': RUN,
  });
  try {
    const page = await browser.newPage();
    const reported = new Promise((resolve, reject) => {
      page
        .exposeFunction('report', resolve)
        .then(() => page.goto(`http://127.0.0.1:${server.address().port}/`))
        .catch(reject);
      page.on('pageerror', reject);
      setTimeout(reject, 240_000, new Error('The page reported nothing')).unref();
    });
    const { passes, failures, violations } = await reported;
    console.log(
      `Chromium ${browser.version()}: ${passes} passing, ${failures.length} failing, ${violations.length} policy violations`,
    );
    for (const problem of [...failures, ...violations]) console.log(problem);
    return passes > 0 && !failures.length && !violations.length;
  } finally {
    await browser.close();
    server.close();
  }
}
