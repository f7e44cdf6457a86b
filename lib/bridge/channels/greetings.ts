// What the two ends of a port or a process tell each other beside events. An older link reads only
// the word of a greeting, and ignores all the marks.

export type Greeting = 'hello' | 'welcome';

/** What a receiving end tells a sender of itself. */
export interface Notice {
  /** With none, it is for any sender that has had that end's hello, and no answer since. */
  to?: string;
  /** Its last link has closed, and had heard this sender's events up to that number. */
  leftAfter?: number;
  /** It has a link again, and waits for a greeting. */
  isBack?: true;
  /** That link hears the sender's events from this number on. */
  hearsFrom?: number;
}

export interface Marks {
  /** Stands for a link that sends. */
  sender?: string;
  /** Counts that link's events. A greeting has the number of the latest. */
  number?: number;
  /** On a sender's greeting: it wants a notice in reply. */
  asks?: boolean;
  /** On a hello: it comes from a link that receives, and gives notices. */
  givesNotice?: boolean;
  notice?: Notice;
}

/** A sender whose name starts so does not read its port, and gets notices by a BroadcastChannel of that name. */
export const ASIDE = 'emitpipe-notices:';
