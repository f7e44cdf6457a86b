import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { basename, dirname } from 'node:path';

export const entries = readdirSync(new URL('../../lib', import.meta.url))
  .filter((file) => file.endsWith('.ts'))
  .map((file) => basename(file, '.ts'));

export const webEntries = entries.filter((entry) => !['eslint', 'redis'].includes(entry));

/** The entry points where `require` returns one of the exports, as that of `node:events` does. */
export const mainExports = { index: 'EventEmitter', core: 'EventEmitter', eslint: 'default' };

export function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `${text}\n`);
}
