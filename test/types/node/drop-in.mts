// Written for node:events. Its test compiles it as it is, and again with only the import changed.
import EventEmitter, {
  captureRejectionSymbol,
  errorMonitor,
  EventEmitterAsyncResource,
  getEventListeners,
  on,
  once,
  setMaxListeners,
} from 'node:events';
import { PassThrough } from 'node:stream';

interface Events {
  data: [chunk: string, index?: number];
  error: [error: Error];
}

class Source extends EventEmitter<Events> {
  constructor() {
    super({ captureRejections: true });
    this.setMaxListeners(EventEmitter.defaultMaxListeners + 1).emit('data', '');
  }

  override [captureRejectionSymbol](_error: Error, ..._rest: unknown[]) {}
}

const source: EventEmitter<Events> = new Source();
const listener = (chunk: string) => chunk.length;
source.on('data', listener).once('data', async (chunk, index) => chunk + index?.toFixed());
source
  .on('data', function (this: Source) {})
  .off('data', listener)
  .removeAllListeners('error');
source.listeners('data').forEach((each) => source.removeListener('data', each));
source.eventNames().forEach((name) => source.removeAllListeners(name));
export const count: number =
  source.listenerCount('data', listener) + getEventListeners(source, 'data').length;
export const [chunk]: unknown[] = await once(source, 'data', { signal: AbortSignal.timeout(1) });
export const chunks = on(source, 'data', { close: ['end'] });
setMaxListeners(1, source, new EventTarget());

export class Logging extends EventEmitter {
  override emit(name: string | symbol, ...args: unknown[]): boolean {
    return super.emit(name, ...args);
  }

  override on(name: string, listener: (...args: unknown[]) => void): this {
    return super.on(name, listener);
  }
}

export class Overloaded extends EventEmitter {
  override once(name: 'ready', listener: (port: number) => void): this;
  override once(name: string, listener: (...args: never[]) => void): this;
  override once(name: string, listener: (...args: never[]) => void) {
    return super.once(name, listener as () => void);
  }
}

export class Generic<Map extends Record<keyof Map, unknown[]>> extends EventEmitter<Map> {}

export function watch(emitter: EventEmitter) {
  return emitter.on(errorMonitor, (error) => error.message);
}
watch(new Logging());
export const watchStream = () => watch(new PassThrough());

export const resource = new EventEmitterAsyncResource({ name: 'job' })
  .on('a', listener)
  .asyncResource.asyncId();
