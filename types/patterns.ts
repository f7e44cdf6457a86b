// Patterns, and the names of a map that they match.
import type {
  AnyEvents,
  ArgsOf,
  DeclaredName,
  EventEmitterEventMap,
  EventRecord,
  Heard,
  NameOf,
} from './events.js';
import type { UnionListener } from './listeners.js';

/** What `pattern` makes: a value that stands for many event names. */
export interface Pattern<Text extends string = string, Delimiter extends string = string> {
  readonly text: Text;
  readonly delimiter: Delimiter;
  /** Tells a pattern from other objects, for the type checker. It does not exist at run time. */
  readonly '~pattern': true;
}

/** A name, a pattern or a list of them. */
export type Selector = PropertyKey | Pattern | readonly (PropertyKey | Pattern)[];

export type ItemsOf<Items> = Items extends readonly (infer Item)[] ? Item : Items;

export type Segments<
  Text extends string,
  Delimiter extends string,
> = Text extends `${infer First}${Delimiter}${infer Rest}`
  ? [First, ...Segments<Rest, Delimiter>]
  : [Text];

export type Fits<Name, Text> = Text extends [infer Wanted, ...infer MoreWanted]
  ? Wanted extends '**'
    ? Fits<Name, MoreWanted> extends true
      ? true
      : Name extends [unknown, ...infer Rest]
        ? Fits<Rest, Text>
        : false
    : Name extends [infer First, ...infer Rest]
      ? Wanted extends '*' | First
        ? Fits<Rest, MoreWanted>
        : false
      : false
  : Name extends []
    ? true
    : false;

/** Those of `Names` that match. Where a side is only known to be a string, it may. */
export type Matching<Names, Text extends string, Delimiter extends string> = Names extends
  'error' | keyof EventEmitterEventMap
  ? never
  : Names extends string | number
    ? string extends Names | Text | Delimiter
      ? Names
      : Fits<Segments<`${Names}`, Delimiter>, Segments<Text, Delimiter>> extends true
        ? Names
        : never
    : never;

/** The names that a name or a pattern stands for. */
export type Selected<Own, Extra, Item> =
  Item extends Pattern<infer Text, infer Delimiter>
    ? Matching<DeclaredName<Own, Extra>, Text, Delimiter>
    : Item;

export type Unmatched<Own, Extra, Item> = Item extends Pattern | NameOf<Own, Extra>
  ? [Selected<Own, Extra, Item>] extends [never]
    ? Item
    : never
  : Item;

/** `Items`, if each of them stands for an event of the maps. */
export type Checked<Own, Extra, Items> = Items &
  NoInfer<
    [Unmatched<Own, Extra, ItemsOf<Items>>] extends [never]
      ? unknown
      : { 'No event matches': Unmatched<Own, Extra, ItemsOf<Items>> }
  >;

/** As `Checked`, for a list that has a pattern. */
export type WithPattern<Own, Extra, Items> = Checked<Own, Extra, Items> &
  NoInfer<[Extract<ItemsOf<Items>, Pattern>] extends [never] ? Pattern : unknown>;

/**
 * The last parameters of an overload for patterns. With no pattern, a call has too few arguments
 * for it, and so the compiler reports on the other overload alone.
 */
export type IfPattern<Items> = [Extract<ItemsOf<Items>, Pattern>] extends [never] ? [never] : [];

export type SelectedArgs<Own, Extra, Items> = ArgsOf<
  Own,
  Extra,
  Selected<Own, Extra, ItemsOf<Items>>
>;

export type SelectedRecord<Own, Extra, Items> = EventRecord<
  Own,
  Extra,
  Selected<Own, Extra, ItemsOf<Items>>
>;

/** Takes `[name, ...args]` of the selected events, as a union that narrows on the name. */
export type PatternListener<
  Own,
  Extra,
  Items,
  Result = unknown,
  Context = AnyEvents,
> = UnionListener<Heard<Own, Extra, Selected<Own, Extra, ItemsOf<Items>>>, Result, Context>;

export type PatternOptions<Delimiter> = {
  /**
   * What stands between the segments of a name.
   * @default '.'
   */
  delimiter?: Delimiter | undefined;
};
