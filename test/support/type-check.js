import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { root, spawn } from './processes.js';
import { scratchFolder } from './scratch.js';

/** `scripts/type-matrix.js` points these at other versions. `none` means no @types/node. */
const compiler = process.env.TYPES_COMPILER ?? join(root, 'node_modules/typescript/bin/tsc');
const typeRoot = process.env.TYPES_ROOT ?? join(root, 'node_modules/@types');

export const hasNodeTypes = typeRoot !== 'none';

/**
 * Compiles files of test/types against the built declarations, and returns the compiler's output.
 * `edit` may add files to the copy that is compiled.
 */
export function typeCheck(include, { nodeTypes = hasNodeTypes, edit, options } = {}) {
  const folder = scratchFolder('types');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  cpSync(join(root, 'test/types'), folder, { recursive: true });
  // As installed, where emitted declarations reach ours only through the exports map.
  writeFileSync(join(folder, 'package.json'), '{}');
  for (const part of ['package.json', 'dist/types']) {
    cpSync(join(root, part), join(folder, 'node_modules/emitpipe', part), { recursive: true });
  }
  edit?.({
    read: (file) => readFileSync(join(folder, file), 'utf8'),
    write: (file, text) => writeFileSync(join(folder, file), text),
  });
  const compilerOptions = {
    strict: true,
    declaration: true,
    emitDeclarationOnly: true,
    rootDir: '.',
    outDir: 'emitted',
    exactOptionalPropertyTypes: true,
    target: 'es2022',
    module: 'nodenext',
    lib: nodeTypes ? ['es2022', 'esnext.disposable'] : ['es2022'],
    types: nodeTypes ? ['node'] : [],
    typeRoots: [typeRoot],
    // Our own declarations are checked in the run without Node's.
    skipLibCheck: nodeTypes,
    ...options,
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, include }));
  const { status, stdout, stderr } = spawn(process.execPath, [compiler, '--pretty', 'false'], {
    cwd: folder,
  });
  return stdout + stderr || (status === 0 ? '' : `The compiler exited with ${status}`);
}
