// Opens a BroadcastChannel, and so has to close it too.
import type { Message } from '../../../types/bridge.js';
import { openBroadcastChannel } from '../host.js';
import type { OwnReceiver, OwnTransport } from '../transport.js';
import { PortTransport } from './port.js';

export class BroadcastTransport implements OwnTransport {
  readonly keepsCause = true;
  readonly #name: string;
  #channel!: BroadcastChannel & { unref?(): void };
  #transport!: PortTransport;

  constructor(name: string) {
    this.#name = name;
  }

  open(receiver: OwnReceiver): void {
    this.#channel = openBroadcastChannel(this.#name);
    this.#transport = new PortTransport(this.#channel);
    // It is read in any case, or what the others send would pile up.
    this.#transport.open({ ...receiver, listens: true });
    if (!receiver.listens) this.#channel.unref?.();
  }

  send(message: Message): void {
    this.#transport.send(message);
  }

  close(): void {
    this.#transport.close();
    this.#channel.close();
  }
}
