// Follows `ASK`, with which a cluster's node says that a command's keys have left it, while their
// slot is still its own. Each command goes to that node first, since only it knows what it still has.
import { deferred } from '../../tools/deferred.js';
import { replyCodeOf } from '../replies.js';
import { type Address, addressName } from './addresses.js';
import { inTime, withAttempt } from './attempts.js';
import { type Argument, type Attempt, type Send, SILENCE_MS } from './driver.js';

/** Connects to a node by the address that it announces. */
export type DialNode = (node: Address, attempt: Attempt) => Promise<Send>;

function keysOfScript([name, , count, ...rest]: Argument[]): Argument[] {
  return name === 'EVAL' ? rest.slice(0, Number(count)) : [];
}

/** The same script, with all but its first key passed behind its arguments and put back. */
function declaringOneKey(command: Argument[]): Argument[] {
  const [first, ...others] = keysOfScript(command);
  const args = command.slice(4 + others.length);
  const restore = `for at = ${others.length + 1}, 2, -1 do KEYS[at] = table.remove(ARGV) end `;
  const script = String(command[1]).replace(/^(#!.*\n)?/, `$&${restore}`);
  return ['EVAL', script, '1', first, ...args, ...others];
}

/** It stays an `ASK`, so that the caller waits for the move to end, and takes it for no refusal. */
function unfollowed(ask: Error, reason: unknown): Error {
  return new Error(`${ask.message} cannot be followed: ${Object(reason).message}`);
}

class Redirections {
  readonly #source: Send;
  readonly #sourceHost: string;
  readonly #dial: DialNode;
  readonly #signal: AbortSignal;
  readonly #targets = new Map<string, Promise<Send>>();

  constructor(source: Send, sourceHost: string, dial: DialNode, signal: AbortSignal) {
    this.#source = source;
    this.#sourceHost = sourceHost;
    this.#dial = dial;
    this.#signal = signal;
  }

  async follow(command: Argument[], ask: Error): Promise<unknown> {
    try {
      return await this.#sendAsking(command, ask);
    } catch (error) {
      // The new node refuses several keys if it lacks one, which may be on its way or may not exist.
      // No key is made on the old node now, so if that has none of them, the new one has all there are.
      const keys = keysOfScript(command);
      const lacksKey = replyCodeOf(error) === 'TRYAGAIN' && keys.length > 1;
      if (!lacksKey || (await this.#sourceHasAny(keys))) throw error;
      return this.#sendAsking(declaringOneKey(command), ask);
    }
  }

  /** One at a time, since Redis 6 says `ASK` if any is missing. A script needs no new permission. */
  async #sourceHasAny(keys: Argument[]): Promise<boolean> {
    const has = (key: Argument) =>
      this.#source(['EVAL', 'return 1', '1', key]).catch((error) =>
        replyCodeOf(error) === 'ASK' ? 0 : Promise.reject(error),
      );
    return (await Promise.all(keys.map(has))).some(Boolean);
  }

  async #sendAsking(command: Argument[], ask: Error): Promise<unknown> {
    const send = await this.#targetOf(ask).catch((error) => Promise.reject(unfollowed(ask, error)));
    // `ASKING` holds for the next command only, so nothing may come between them.
    const [asking, reply] = await Promise.allSettled([send(['ASKING']), send(command)]);
    if (reply.status === 'fulfilled') return reply.value;
    const wasForbidden = asking.status === 'rejected' && replyCodeOf(reply.reason) === 'MOVED';
    throw wasForbidden ? unfollowed(ask, asking.reason) : reply.reason;
  }

  #targetOf(ask: Error): Promise<Send> {
    const [, host, port] = /^ASK \d+ (.*):(\d+)/.exec(ask.message)!;
    const node = { host: host || this.#sourceHost, port: Number(port) };
    const name = addressName(node);
    if (!this.#targets.has(name)) this.#targets.set(name, this.#connect(node));
    return this.#targets.get(name)!;
  }

  /** If it is lost, as it is when it has been idle, only its own commands fail. */
  #connect(node: Address): Promise<Send> {
    return new Promise((resolve, reject) => {
      const keepOpen = async (attempt: Attempt) => {
        resolve(await inTime(SILENCE_MS, attempt, this.#dial(node, attempt)));
        await deferred().promise;
      };
      withAttempt(this.#signal, keepOpen).catch((error) => {
        this.#targets.delete(addressName(node));
        reject(error);
      });
    });
  }
}

export async function dialFollowingAsks(
  master: Address,
  dial: DialNode,
  attempt: Attempt,
): Promise<Send> {
  const send = await dial(master, attempt);
  const redirections = new Redirections(send, master.host, dial, attempt.signal);
  return (command) =>
    send(command).catch((error) =>
      replyCodeOf(error) === 'ASK' ? redirections.follow(command, error) : Promise.reject(error),
    );
}
