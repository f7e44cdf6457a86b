// How many entries to ask for at once. Too few fall behind on a slow line. Too many fill our
// memory, or go over the server's limit for a reply, at which it drops the connection.

const USUAL_ENTRIES = 16;
const MAX_ENTRIES = 1024;
const MAX_BYTES = 8 * 2 ** 20;
/** No more is read ahead than the listeners get through in this long. */
const AHEAD_MS = 250;

export class PageSize {
  count = USUAL_ENTRIES;
  #bytes = MAX_BYTES;

  /** Notes a page, and how long it took to hear. */
  fit(entries: [Buffer, Buffer[], ...unknown[]][], milliseconds: number): void {
    if (!entries.length) return;
    let bytes = 0;
    for (const [, fields] of entries) for (const { length } of fields) bytes += length;
    const wanted = Math.max(entries.length * Math.min(4, AHEAD_MS / milliseconds), USUAL_ENTRIES);
    const fitting = Math.max((entries.length * this.#bytes) / bytes, 1);
    this.count = Math.floor(Math.min(wanted, fitting, MAX_ENTRIES));
    this.#bytes = Math.min(this.#bytes * 1.01, MAX_BYTES);
  }

  /** Notes a read that failed. */
  shrink(): void {
    this.count = 1;
    this.#bytes = Math.max(this.#bytes / 4, MAX_BYTES / 256);
  }
}
