// Most commands start with a build, and so does each `npm pack`. One that would change nothing is skipped.
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { write } from './entries.js';

const STAMP = '.cache/build-stamp';

/** All that a build reads, and what it writes. */
const COVERED = [
  ...['lib', 'types', 'scripts', 'dist'],
  ...['package.json', 'tsconfig.json', 'node_modules/.package-lock.json'],
];

function filesIn(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => filesIn(join(path, name)));
}

function stampOf(flags) {
  const hash = createHash('sha256').update(JSON.stringify(flags));
  for (const file of COVERED.flatMap(filesIn))
    hash.update(`\0${file}\0`).update(readFileSync(file));
  return hash.digest('hex');
}

export function isUpToDate(flags) {
  return existsSync(STAMP) && readFileSync(STAMP, 'utf8').trim() === stampOf(flags);
}

export function writeStamp(flags) {
  write(STAMP, stampOf(flags));
}
