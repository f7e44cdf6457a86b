/**
 * The named pipes, each with its event map. Augment it to type them:
 * `declare module 'emitpipe/bus' { interface Pipes { news: { story: [title: string] } } }`
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Pipes {}
