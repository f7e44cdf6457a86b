// A real redis-server on a free loopback port, for the tests and the benchmark.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const command = process.env.REDIS_SERVER ?? 'redis-server';

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export async function startRedis(...settings) {
  if (spawnSync(command, ['--version']).error) {
    throw new Error('This needs redis-server. Install it, or set REDIS_SERVER to its path');
  }
  const [port, folder] = [await freePort(), mkdtempSync(join(tmpdir(), 'emitpipe-redis-'))];
  let child, exited;
  const killNow = () => child.kill('SIGKILL');
  process.on('exit', killNow);

  const server = {
    port,
    url: `redis://127.0.0.1:${port}`,
    start() {
      child = spawn(command, [
        '--bind',
        '127.0.0.1',
        '--port',
        port,
        '--dir',
        folder,
        '--save',
        '',
        ...settings,
      ]);
      exited = once(child, 'exit');
      return new Promise((resolve, reject) => {
        let log = '';
        child.stdout.on(
          'data',
          (text) => (log += text).includes('Ready to accept') && resolve(server),
        );
        exited.then(() => reject(new Error(`redis-server exited:\n${log}`)));
      });
    },
    kill: () => (killNow(), exited),
    signal: (name) => child.kill(name),
    async stop() {
      await server.kill();
      process.off('exit', killNow);
      rmSync(folder, { recursive: true, force: true });
    },
  };
  return server.start();
}
