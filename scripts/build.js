// Builds dist/: `node scripts/build.js [--no-types]`. docs/architecture.md says who gets which part.
import { rmSync } from 'node:fs';
import { writeFacades } from './build/facades.js';
import { isUpToDate, writeStamp } from './build/stamp.js';
import { root } from './tools.js';

process.chdir(root);
const flags = process.argv.slice(2);

if (!isUpToDate(flags)) {
  // The compiler takes a while to load.
  const { writeBundles } = await import('./build/bundles.js');
  const { writeDeclarations } = await import('./build/declarations.js');
  rmSync('dist', { recursive: true, force: true });
  writeFacades(await writeBundles());
  if (!flags.includes('--no-types')) writeDeclarations();
  writeStamp(flags);
}
