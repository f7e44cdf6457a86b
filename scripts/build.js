// Builds dist/: `node scripts/build.js [--no-types]`. docs/architecture.md says who gets which part.
import { rmSync } from 'node:fs';
import { writeBundles } from './build/bundles.js';
import { writeDeclarations } from './build/declarations.js';
import { writeFacades } from './build/facades.js';
import { root } from './tools.js';

process.chdir(root);
rmSync('dist', { recursive: true, force: true });

writeFacades(await writeBundles());
if (!process.argv.includes('--no-types')) writeDeclarations();
