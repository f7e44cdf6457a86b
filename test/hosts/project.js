// The project that the host tests share. It is made on first use.
import { cpSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createProject } from '../../scripts/packed.js';
import { install } from '../../scripts/tools.js';
import { root } from '../support/processes.js';

let project;

/** A path in a project that has the package installed, and the files of test/fixtures/app. */
export function inProject(...parts) {
  if (!project) {
    project = createProject('hosts');
    cpSync(join(root, 'test/fixtures/app'), project, { recursive: true });
  }
  return join(project, ...parts);
}

/** Installs tools, and returns a function that imports one of them. */
export function toolsOf(...specs) {
  const { resolve } = createRequire(join(install(...specs), 'index.js'));
  return (name) => import(pathToFileURL(resolve(name)));
}
