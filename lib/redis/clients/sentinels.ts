// Asks a set of Sentinels for its master, and learns from each answer who else belongs to the set.
import { replyCodeOf } from '../replies.js';
import { type Address, type AddressMap, distinctAddresses, mapAddress } from './addresses.js';
import { firstAnswer } from './attempts.js';
import type { Attempt, Send } from './driver.js';

/** Rejects if the Sentinel refuses the channel. */
export type Subscribe = (channel: string, onMessage: () => void) => Promise<unknown>;

/** What a package has to supply. Its functions take and give addresses that are mapped already. */
export interface SentinelAccess {
  name: string;
  addressMap: AddressMap;
  /** Whether the user allows Sentinels that were not configured. */
  learns: boolean;
  /** Those that were configured, and then those that the user's client has learnt. */
  knownToClient(): Address[];
  dialSentinel(sentinel: Address, attempt: Attempt): Promise<Send>;
  /** Silence is no loss on this connection. */
  dialSubscriber(sentinel: Address, attempt: Attempt): Promise<Subscribe>;
  dialMaster(master: Address, attempt: Attempt): Promise<Send>;
}

/** Out of a reply that has names and values in turn. */
function announcedAddress(fields: Buffer[]): Address {
  const words = fields.map(String);
  const valueOf = (name: string) =>
    words[words.findIndex((word, index) => word === name && index % 2 === 0) + 1];
  return { host: valueOf('ip'), port: Number(valueOf('port')) };
}

export class Sentinels {
  readonly #access: SentinelAccess;
  /** It is asked first, so that Sentinels that disagree do not send us back and forth. */
  #lastToAnswer: Address | undefined;
  #learnt: Address[] = [];
  #mayAskForAddress = true;

  constructor(access: SentinelAccess) {
    this.#access = access;
  }

  /** In the order in which they are asked. */
  get known(): Address[] {
    const first = this.#lastToAnswer ? [this.#lastToAnswer] : [];
    return distinctAddresses([...first, ...this.#access.knownToClient(), ...this.#learnt]);
  }

  /** The master's address as it is announced. */
  async findMaster(signal: AbortSignal): Promise<Address> {
    const [sentinel, master] = await firstAnswer(this.known, signal, async (asked, attempt) => {
      try {
        return [asked, await this.ask(await this.#access.dialSentinel(asked, attempt))];
      } catch (error) {
        throw /No such master/.test(Object(error).message) ? this.#unknownMaster() : error;
      }
    });
    this.#lastToAnswer = sentinel;
    return master;
  }

  /** The same, on an open connection to one Sentinel. */
  async ask(send: Send): Promise<Address> {
    const { name, learns, addressMap } = this.#access;
    const master = await this.#askForMaster(send);
    if (learns) {
      const others = (await send(['SENTINEL', 'SENTINELS', name])) as Buffer[][];
      this.#learnt = others.map((fields) => mapAddress(addressMap, announcedAddress(fields)));
    }
    return master;
  }

  /** The first command knows of a new master sooner, but the package `redis` needs only the second. */
  async #askForMaster(send: Send): Promise<Address> {
    const { name } = this.#access;
    if (!this.#mayAskForAddress)
      return announcedAddress((await send(['SENTINEL', 'MASTER', name])) as Buffer[]);
    try {
      const reply = (await send(['SENTINEL', 'GET-MASTER-ADDR-BY-NAME', name])) as Buffer[] | null;
      if (!reply) throw this.#unknownMaster();
      return { host: String(reply[0]), port: Number(String(reply[1])) };
    } catch (error) {
      if (replyCodeOf(error) !== 'NOPERM') throw error;
      const reply = await send(['SENTINEL', 'MASTER', name]).catch(() => Promise.reject(error));
      this.#mayAskForAddress = false;
      return announcedAddress(reply as Buffer[]);
    }
  }

  /** No refusal, since a Sentinel that has just started may be told of its master later. */
  #unknownMaster(): Error {
    return new Error(`Sentinel knows no master named ${JSON.stringify(this.#access.name)}`);
  }
}
