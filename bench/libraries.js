// What is measured. Each module is loaded only in the process that measures it.
const withEmitter = (module, key) => ({ ...module, Emitter: module[key] });

export const libraries = {
  emitpipe: async () => withEmitter(await import('emitpipe'), 'EventEmitter'),
  'node:events': async () => withEmitter(await import('node:events'), 'EventEmitter'),
  eventemitter3: async () => withEmitter(await import('eventemitter3'), 'EventEmitter'),
  eventemitter2: async () => withEmitter(await import('eventemitter2'), 'default'),
  emittery: async () => withEmitter(await import('emittery'), 'default'),
  tapable: async () => (await import('tapable')).default,
};
