// The dead letters of one group, over one connection.
import { START } from '../position.js';
import type { RawEntry } from '../scripts.js';
import type { Connection } from '../session.js';
import type { GroupSettings } from '../settings.js';
import { revive } from './scripts/revive.js';

/** How many letters one call to Redis is about. */
export const LETTERS_PER_CALL = 100;

export class Mailbag {
  readonly #connection: Connection;
  readonly #group: GroupSettings;

  constructor(connection: Connection, group: GroupSettings) {
    this.#connection = connection;
    this.#group = group;
  }

  count(): Promise<number> {
    return this.#connection.send(['XLEN', this.#group.deadLetters]) as Promise<number>;
  }

  async *pages(after: string, limit: number): AsyncGenerator<RawEntry[]> {
    for (let left = limit; left > 0;) {
      const count = `${Math.min(left, LETTERS_PER_CALL)}`;
      const range = ['XRANGE', this.#group.deadLetters, `(${after}`, '+', 'COUNT', count];
      const page = (await this.#connection.send(range)) as RawEntry[];
      if (!page.length) return;
      yield page;
      after = page.at(-1)![0].toString();
      left -= page.length;
    }
  }

  /** Only those that are there now, since a letter that fails again comes back at the end. */
  async *pagesOfAllIds(): AsyncGenerator<string[]> {
    for await (const page of this.pages(START, await this.count()))
      yield page.map(([id]) => id.toString());
  }

  retry(ids: string[]): Promise<number> {
    return revive(this.#connection, this.#group.name, this.#group.deadLetters, ids);
  }

  drop(ids: string[]): Promise<number> {
    return this.#connection.send(['XDEL', this.#group.deadLetters, ...ids]) as Promise<number>;
  }
}
