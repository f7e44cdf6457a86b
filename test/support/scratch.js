import { mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './processes.js';

// Several passes of the tests run at once, so each process has a folder of its own.
const own = join(root, '.cache', `scratch-${process.pid}`);
process.once('exit', () => rmSync(own, { recursive: true, force: true }));

/** A folder inside the package, where `emitpipe` resolves. It goes when the process does. */
export function scratchFolder(name) {
  const folder = join(own, name);
  mkdirSync(folder, { recursive: true });
  return folder;
}
