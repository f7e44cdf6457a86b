// What is measured. Each module is loaded only in the process that measures it.
import { createRequire } from 'node:module';
import { resolve } from 'node:path';

const withEmitter = (module, key) => ({ ...module, Emitter: module[key] });

export const libraries = {
  emitpipe: async () =>
    withEmitter(
      { ...(await import('emitpipe')), ...(await import('emitpipe/bridge')) },
      'EventEmitter',
    ),
  'emitpipe/core': async () => withEmitter(await import('emitpipe/core'), 'EventEmitter'),
  /** A built checkout of another version. */
  baseline() {
    const require = createRequire(resolve(process.env.BENCH_BASELINE, 'package.json'));
    return withEmitter({ ...require('emitpipe'), ...require('emitpipe/bridge') }, 'EventEmitter');
  },
  'node:events': async () => withEmitter(await import('node:events'), 'EventEmitter'),
  eventemitter3: async () => withEmitter(await import('eventemitter3'), 'EventEmitter'),
  eventemitter2: async () => withEmitter(await import('eventemitter2'), 'default'),
  emittery: async () => withEmitter(await import('emittery'), 'default'),
  tapable: async () => (await import('tapable')).default,
};
