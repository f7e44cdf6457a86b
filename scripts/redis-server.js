// A real redis-server on a free loopback port, for the tests and the benchmark.
import { spawn, spawnSync } from 'node:child_process';
import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const command = process.env.REDIS_SERVER ?? 'redis-server';

/** Below the ports that the system gives to outgoing connections, which could take it during a restart. */
export async function freePort() {
  const port = randomInt(20_000, 32_000);
  const server = createServer().listen(port, '127.0.0.1');
  const isFree = await once(server, 'listening').then(
    () => once(server.close(), 'close'),
    () => false,
  );
  return isFree ? port : freePort();
}

/**
 * A kill can cut the append-only file inside a transaction. Redis skips that half as it starts, but
 * leaves it in the file, and carries it out at the start after that.
 */
function repairAppendOnlyFiles(folder) {
  // Not by way of the manifest, for which the tool of Valkey 9 fails.
  const files = readdirSync(folder, { recursive: true })
    .map((name) => join(folder, name))
    .filter((file) => file.endsWith('.aof') && statSync(file).size > 0);
  for (const file of files) {
    const { status, stdout } = spawnSync(command, ['--fix', file], {
      argv0: 'redis-check-aof',
      input: 'y\n',
    });
    if (status !== 0) throw new Error(`redis-check-aof failed:\n${stdout}`);
  }
}

export async function startRedis(...settings) {
  if (spawnSync(command, ['--version']).error) {
    throw new Error('This needs redis-server. Install it, or set REDIS_SERVER to its path');
  }
  const [port, folder] = [await freePort(), mkdtempSync(join(tmpdir(), 'emitpipe-redis-'))];
  // A Sentinel needs a file to keep what it learns in.
  const file = join(folder, 'redis.conf');
  writeFileSync(file, '');
  let child, exited;
  const killNow = () => child.kill('SIGKILL');
  process.on('exit', killNow);

  const server = {
    port,
    url: `redis://127.0.0.1:${port}`,
    start() {
      repairAppendOnlyFiles(folder);
      child = spawn(command, [
        file,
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
          (text) => /Ready to accept|Sentinel ID/.test((log += text)) && resolve(server),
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
