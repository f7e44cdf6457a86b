// What the rules ask of the type checker. They go by the checker's methods alone, since
// TypeScript is no dependency of ours.
import type { ParserServicesWithTypeInformation, TSESTree } from '@typescript-eslint/utils';
import type { Expression, Signature, Type, TypeChecker, VariableDeclaration } from 'typescript';
import { type FunctionNode, isFunctionNode, withoutCasts } from './syntax.js';

/** TypeScript's `SymbolFlags.Alias`. */
const IMPORTED = 1 << 21;

export class TypeQuestions {
  readonly checker: TypeChecker;
  readonly #services: ParserServicesWithTypeInformation;

  constructor(services: ParserServicesWithTypeInformation) {
    this.#services = services;
    this.checker = services.program.getTypeChecker();
  }

  typeOf(node: TSESTree.Node): Type {
    return this.#services.getTypeAtLocation(node);
  }

  /** The types that a value may have. */
  typesOf(node: TSESTree.Node): Type[] {
    return this.valuesAmong(this.typeOf(node));
  }

  /** The members of a union, or the type itself. A type parameter goes by its constraint. */
  alternativesOf(given: Type): Type[] {
    const type = this.checker.getBaseConstraintOfType(given) ?? given;
    return (type.isUnion() ? type.types : [type]).filter((one) => !this.isNamed(one, 'never'));
  }

  valuesAmong(type: Type): Type[] {
    return this.alternativesOf(type).filter((one) => !this.isNamed(one, 'null', 'undefined'));
  }

  isNamed(type: Type, ...names: string[]): boolean {
    return names.includes(this.checker.typeToString(type));
  }

  hasNamed(among: Type[], name: string): boolean {
    return among.some((type) => this.isNamed(type, name));
  }

  /** Whether a type says nothing of its value. */
  isOpen(type: Type): boolean {
    return type.isTypeParameter() || this.isNamed(type, 'any', 'unknown');
  }

  awaited(type: Type): Type {
    return this.checker.getAwaitedType(type) ?? type;
  }

  signaturesOf(node: TSESTree.Node): Signature[] {
    return this.typesOf(node).flatMap((type) => type.getCallSignatures());
  }

  resultsOf(fn: TSESTree.Node): Type[] {
    return this.signaturesOf(fn).map((signature) => signature.getReturnType());
  }

  valuesReturnedBy(fn: TSESTree.Node): Type[] {
    return this.resultsOf(fn).flatMap((result) => this.valuesAmong(result));
  }

  /** The signatures that the function in this place is asked to have. */
  signaturesAskedOf(fn: TSESTree.Node): (readonly Signature[])[] {
    const node = this.#services.esTreeNodeToTSNodeMap.get(fn);
    const asked = this.checker.getContextualType(node as Expression);
    return asked ? this.valuesAmong(asked).map((type) => type.getCallSignatures()) : [];
  }

  /** How many parameters the overload has that a call takes. */
  parameterCountOf(call: TSESTree.CallExpression): number {
    const node = this.#services.esTreeNodeToTSNodeMap.get(call);
    return this.checker.getResolvedSignature(node)!.parameters.length;
  }

  /** The function that a value is, if it stands in this file and declares no result. */
  bodyOf(fn: TSESTree.Node): FunctionNode | undefined {
    const [signature, overload] = this.signaturesOf(fn);
    if (overload || !signature?.declaration) return undefined;
    const nodes = this.#services.tsNodeToESTreeNodeMap;
    const found = nodes.get(signature.declaration as never) as TSESTree.Node | undefined;
    const node =
      found?.type === 'MethodDefinition' || found?.type === 'Property' ? found.value : found;
    return node && isFunctionNode(node) && !node.returnType ? node : undefined;
  }

  /** Whether these options have a priority, `observe` or `guard`, and so show the pipeline was meant. */
  showsIntent(options: TSESTree.Node): boolean {
    return this.typesOf(options).some(
      (type) =>
        this.checker.isTypeAssignableTo(type, this.checker.getNumberType()) ||
        ['priority', 'observe', 'guard'].some((option) => type.getProperty(option)),
    );
  }

  /** The types that these options give one option. A constant goes by its value, not its annotation. */
  optionIn(options: TSESTree.Node | undefined, name: string): Type[] {
    if (!options) return [];
    const node = withoutCasts(options);
    const value = this.#initializerOf(node);
    const holder = value ? this.checker.getTypeAtLocation(value) : this.typeOf(node);
    return this.valuesAmong(holder).flatMap((type) => {
      const option = type.getProperty(name);
      return option ? this.alternativesOf(this.checker.getTypeOfSymbol(option)) : [];
    });
  }

  #initializerOf(node: TSESTree.Node): Expression | undefined {
    const symbol = this.#services.getSymbolAtLocation(node);
    const declared =
      symbol && symbol.flags & IMPORTED ? this.checker.getAliasedSymbol(symbol) : symbol;
    return (declared?.valueDeclaration as VariableDeclaration | undefined)?.initializer;
  }
}
