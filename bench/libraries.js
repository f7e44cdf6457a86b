// The emitters under test. Each is loaded only in the process that measures it.
export const libraries = {
  emitpipe: async () => (await import('emitpipe')).EventEmitter,
  'node:events': async () => (await import('node:events')).EventEmitter,
  eventemitter3: async () => (await import('eventemitter3')).EventEmitter,
  eventemitter2: async () => (await import('eventemitter2')).default,
  tseep: async () => (await import('tseep')).EventEmitter,
  eventpipe: async () => (await import('eventpipe')).default.EventPipe,
  tapable: async () => (await import('tapable')).default.SyncWaterfallHook,
};
