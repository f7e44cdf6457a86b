// Members in processes of their own, which are started again when they die, as by a supervisor.
import { fork } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { UNCOVERED } from '../support/processes.js';

export function useWorkers() {
  const running = new Set();
  let folder, file;

  function stopAll() {
    const children = [...running];
    running.clear();
    for (const child of children) child.kill('SIGKILL');
  }

  /** `settingsOf` is asked at each start. */
  function start(settingsOf) {
    const argument = JSON.stringify({ client: 'ioredis', file, ...settingsOf() });
    const child = fork(new URL('worker.js', import.meta.url), [argument], { env: UNCOVERED });
    running.add(child);
    child.on('exit', () => running.delete(child) && start(settingsOf));
  }

  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), 'emitpipe-'));
    file = join(folder, 'handled');
    writeFileSync(file, '');
  });
  afterEach(() => {
    stopAll();
    rmSync(folder, { recursive: true, maxRetries: 3 });
  });

  return {
    start,
    stopAll,
    kill: (index) => [...running][index].kill('SIGKILL'),
    /** From now on no event does any mischief. */
    mend: () => writeFileSync(`${file}.mended`, ''),
    /** The events that were handled, each as often as it was, in rising order. An error's code is NaN. */
    handled: () =>
      readFileSync(file, 'utf8')
        .split('\n')
        .slice(0, -1)
        .map(Number)
        .sort((a, b) => a - b),
  };
}
