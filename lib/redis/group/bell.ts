// Tells an idle member of new entries. It blocks on a connection of its own, so that the member's is
// free to confirm what its listeners finish meanwhile.
import type { OwnReceiver } from '../../bridge/transport.js';
import { isBefore, START } from '../position.js';
import { readAfter } from '../scripts.js';
import { type Connection, Session } from '../session.js';
import type { StreamSettings } from '../settings.js';

export class Bell extends Session {
  readonly #ring: () => void;
  #after = START;
  #isArmed = false;

  constructor(settings: StreamSettings, receiver: OwnReceiver, ring: () => void) {
    super(settings, receiver);
    this.#ring = ring;
  }

  /** Rings once there is an entry past this one. */
  arm(after: string): void {
    this.#after = after;
    this.#isArmed = true;
    this.wake();
  }

  protected async run(connection: Connection): Promise<void> {
    this.becameReady();
    let seen = START;
    for (;;) {
      if (!this.#isArmed && !this.isDown) await connection.sleep();
      const latest = isBefore(seen, this.#after) ? this.#after : seen;
      const after = this.#isArmed ? latest : '$';
      const [entry] = await readAfter(connection, after, 1, this.#isArmed && !this.isDown);
      this.succeeded();
      if (!entry) continue;
      seen = entry[0].toString();
      this.#isArmed = false;
      this.#ring();
    }
  }
}
