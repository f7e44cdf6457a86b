// Whether an array can stand for an event's args. The checker makes no tuple types on request, so
// both are taken apart, and compared place by place.
import type { TSESTree } from '@typescript-eslint/utils';
import type { ParameterDeclaration, Signature, TupleTypeReference, Type } from 'typescript';
import { propertyNameOf } from './syntax.js';
import type { TypeQuestions } from './type-questions.js';

export interface Arg {
  type: Type;
  /** An optional arg may be missing. A rest stands for any number. */
  presence: 'required' | 'optional' | 'rest';
  /** Where it is written out, in an array literal. */
  node?: TSESTree.Node;
}

/** The items of an array or a tuple. Any other type has none. */
export function itemsOf(type: Type, { checker }: TypeQuestions): Arg[] | undefined {
  if (!checker.isTupleType(type)) {
    const item = checker.isArrayLikeType(type) && type.getNumberIndexType();
    return item ? [{ type: item, presence: 'rest' }] : undefined;
  }
  const tuple = type as TupleTypeReference;
  const { minLength, fixedLength } = tuple.target;
  return checker.getTypeArguments(tuple).map((item, index) => {
    if (index >= fixedLength) return { type: item, presence: 'rest' };
    return { type: item, presence: index < minLength ? 'required' : 'optional' };
  });
}

/** The lists of args that a listener takes: one for each event that it may hear. */
export function argListsOf({ parameters }: Signature, types: TypeQuestions): Arg[][] {
  const args: Arg[] = [];
  for (const parameter of parameters) {
    const type = types.checker.getTypeOfSymbol(parameter);
    const declaration = parameter.valueDeclaration as ParameterDeclaration | undefined;
    if (declaration?.dotDotDotToken) {
      const rests = types.valuesAmong(type).map((rest) => itemsOf(rest, types));
      return rests.flatMap((items) => (items ? [[...args, ...items]] : []));
    }
    args.push({ type, presence: declaration?.questionToken ? 'optional' : 'required' });
  }
  return [args];
}

/** What an array literal holds, with its spreads taken apart. */
export function itemsIn(array: TSESTree.ArrayExpression, types: TypeQuestions): Arg[] {
  return array.elements.flatMap((node): Arg[] => {
    if (!node) return [{ type: types.checker.getUndefinedType(), presence: 'required' }];
    if (node.type !== 'SpreadElement')
      return [{ type: types.typeOf(node), presence: 'required', node }];
    const items = itemsOf(types.typeOf(node.argument), types);
    return items ?? [{ type: types.typeOf(node), presence: 'rest' }];
  });
}

export function fitsArgs(items: Arg[], args: Arg[], types: TypeQuestions): boolean {
  const isRequired = ({ presence }: Arg) => presence === 'required';
  const isRest = ({ presence }: Arg) => presence === 'rest';
  if (items.filter(isRequired).length < args.filter(isRequired).length) return false;
  const rests = args.filter(isRest);
  return items.every((item, index) => {
    const isPastFixed = index >= args.length - rests.length;
    if (isPastFixed) return rests.some((rest) => fitsType(item, rest.type, types));
    if (!isRest(item)) return fitsType(item, args[index].type, types);
    return rests.length > 0 && args.slice(index).every((arg) => fitsType(item, arg.type, types));
  });
}

/** With no type asked of it, the checker widens what is inside a literal, as `'paid'` to `string`. */
function fitsType(
  { type, node }: Pick<Arg, 'type' | 'node'>,
  wanted: Type,
  types: TypeQuestions,
): boolean {
  if (types.checker.isTypeAssignableTo(type, wanted)) return true;
  return types.valuesAmong(wanted).some((one) => {
    if (node?.type === 'ObjectExpression') return fitsObject(node, one, types);
    if (node?.type !== 'ArrayExpression') return false;
    const args = itemsOf(one, types);
    return !!args && fitsArgs(itemsIn(node, types), args, types);
  });
}

function fitsObject(
  literal: TSESTree.ObjectExpression,
  wanted: Type,
  types: TypeQuestions,
): boolean {
  const { checker } = types;
  return wanted.getProperties().every((property) => {
    const type = checker.getTypeOfSymbol(property);
    const written = literal.properties
      .filter((one) => one.type === 'Property')
      .findLast(({ key, computed }) => propertyNameOf(key, computed) === property.name);
    if (written)
      return fitsType({ type: types.typeOf(written.value), node: written.value }, type, types);
    const spread = types.typeOf(literal).getProperty(property.name);
    const given = spread ? checker.getTypeOfSymbol(spread) : checker.getUndefinedType();
    return checker.isTypeAssignableTo(given, type);
  });
}
