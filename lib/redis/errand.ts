// Does one piece of work on a connection of its own. Its caller is waiting, so it does not try again.
import { asBridgeError } from '../bridge/errors.js';
import type { OwnReceiver } from '../bridge/transport.js';
import { type Connection, Session } from './session.js';
import type { StreamSettings } from './settings.js';

type Chore = (connection: Connection) => Promise<void>;

class Errand extends Session {
  readonly #work: Chore;

  constructor(settings: StreamSettings, work: Chore) {
    // Its failure goes to the caller, so it has nobody to report to.
    super(settings, {} as OwnReceiver);
    this.#work = work;
  }

  protected async run(connection: Connection): Promise<void> {
    await this.#work(connection);
    this.succeeded();
    this.end();
  }

  protected override onFailure(error: unknown): void {
    this.end(asBridgeError('CONNECTION', error));
  }
}

export async function runErrand<Result>(
  settings: StreamSettings,
  work: (connection: Connection) => Promise<Result>,
): Promise<Result> {
  let result: Result;
  const errand = new Errand(settings, async (connection) => {
    result = await work(connection);
  });
  await errand.start();
  return result!;
}
