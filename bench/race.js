import { fork } from 'node:child_process';
import { median } from './statistics.js';

const SLICES = 15;

function reply(cell) {
  return new Promise((resolve, reject) => {
    const failed = (code) => reject(new Error(`A benchmark cell exited with code ${code}`));
    cell.once('exit', failed).once('message', (message) => {
      cell.off('exit', failed);
      resolve(message);
    });
  });
}

/**
 * One round of a workload, with a new process for each library. They take turns at short slices,
 * so that a slow spell of the machine falls on all alike. It gives each other library's time over the
 * first library's in the same turn: above 1, the first is faster.
 */
export async function race(libraries, cellArgs, flags = []) {
  const cells = [];
  try {
    for (const library of libraries) {
      const args = [library, ...cellArgs];
      cells.push(fork(new URL('cell.js', import.meta.url), args, { execArgv: flags }));
      await reply(cells.at(-1));
    }
    const times = cells.map(() => []);
    for (let slice = 0; slice < SLICES; slice++) {
      for (const [index, cell] of cells.entries()) {
        cell.send('measure');
        times[index].push(await reply(cell));
      }
    }
    const ratioOf = (own) => median(own.map((time, slice) => time / times[0][slice]));
    return times.slice(1).map(ratioOf);
  } finally {
    for (const cell of cells) cell.kill();
  }
}
