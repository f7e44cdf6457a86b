// Tells an idle member of a new entry. It blocks on a connection of its own, so that the member's is
// free to confirm what its listeners finish meanwhile. A ring is only a hint: the member's poll takes the entry.
import type { OwnReceiver } from '../../bridge/transport.js';
import { BELL_SUFFIX } from '../places.js';
import { replyCodeOf } from '../replies.js';
import { BLOCK_MS, readAfter } from '../scripts.js';
import { type Connection, Session } from '../session.js';
import type { StreamSettings } from '../settings.js';

export class Bell extends Session {
  readonly #onRing: () => void;
  #isArmed = false;

  constructor(settings: StreamSettings, receiver: OwnReceiver, onRing: () => void) {
    super(settings, receiver);
    this.#onRing = onRing;
  }

  /** Rings once there is a new entry, unless that rings another member's bell. */
  arm(): void {
    this.#isArmed = true;
    this.wake();
  }

  protected async run(connection: Connection): Promise<void> {
    this.becameReady();
    for (;;) {
      if (!this.#isArmed && !this.isDown) await connection.sleep();
      // A read that finds nothing keeps the connection from falling silent.
      if (!this.#isArmed) await readAfter(connection, '$', 1, false);
      else if (await this.#awaitEntry(connection)) this.#ring();
      this.succeeded();
    }
  }

  /** A ring may have been lost with the connection. */
  protected override onFailure(): void {
    this.#ring();
  }

  #ring(): void {
    this.#isArmed = false;
    this.#onRing();
  }

  async #awaitEntry({ send, keys }: Connection): Promise<boolean> {
    const group = ['GROUP', this.settings.group!.name + BELL_SUFFIX, 'idle'];
    const block = this.isDown ? [] : ['BLOCK', `${BLOCK_MS}`];
    const read = ['COUNT', '1', ...block, 'NOACK', 'STREAMS', keys.stream, '>'];
    try {
      return !!(await send(['XREADGROUP', ...group, ...read]));
    } catch (error) {
      // The bell or its stream has gone, and the next poll makes it again.
      if (['NOGROUP', 'UNBLOCKED'].includes(replyCodeOf(error)!)) return true;
      throw error;
    }
  }
}
