// Tells an idle member of new entries. It blocks on a connection of its own, so that the member's is
// free to confirm what its listeners finish meanwhile.
import { isBefore, START } from '../position.js';
import { readAfter } from '../scripts.js';
import type { Connection, Session, SessionTask } from '../session.js';

export class Bell implements SessionTask {
  readonly session: Session;
  readonly #ring: () => void;
  #after = START;
  #isArmed = false;

  constructor(session: Session, ring: () => void) {
    this.session = session;
    this.#ring = ring;
  }

  /** Rings once there is an entry past this one. */
  arm(after: string): void {
    this.#after = after;
    this.#isArmed = true;
    this.session.wake();
  }

  async run(connection: Connection): Promise<void> {
    this.session.becameReady();
    let seen = START;
    for (;;) {
      if (!this.#isArmed && !this.session.isDown) await connection.sleep();
      const latest = isBefore(seen, this.#after) ? this.#after : seen;
      const after = this.#isArmed ? latest : '$';
      const [entry] = await readAfter(connection, after, 1, this.#isArmed && !this.session.isDown);
      this.session.succeeded();
      if (!entry) continue;
      seen = entry[0].toString();
      this.#isArmed = false;
      this.#ring();
    }
  }
}
