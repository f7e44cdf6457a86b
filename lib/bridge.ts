// The entry point `emitpipe/bridge`.
export { bridge } from './bridge/bridge.js';
export type {
  BridgeError,
  BridgeOptions,
  Channel,
  CloseOptions,
  Delivery,
  Link,
  LinkStatus,
  Message,
  Receiver,
  Transport,
} from '../types/bridge.js';
