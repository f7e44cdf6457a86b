// What the rule asks of the type checker. It goes by the checker's methods alone, since
// TypeScript is no dependency of ours.
import type { ParserServicesWithTypeInformation, TSESTree } from '@typescript-eslint/utils';
import type { Declaration, Type, TypeChecker } from 'typescript';

/** What a listener may return that has an effect. */
export type Hazard = 'false' | 'an array' | 'anything';

const isDeclaredIn = (file: RegExp) => (declaration: Declaration) =>
  file.test(declaration.getSourceFile().fileName);
const isOurMember = isDeclaredIn(/\/types\/core-emitter(\.d)?\.ts$/);
const isOurSubscribe = isDeclaredIn(/\/lib\/features\/subscribe(\.d)?\.ts$/);

export class TypeQuestions {
  readonly #services: ParserServicesWithTypeInformation;
  readonly #checker: TypeChecker;

  constructor(services: ParserServicesWithTypeInformation) {
    this.#services = services;
    this.#checker = services.program.getTypeChecker();
  }

  /** A subclass may declare `on` anew, but some member is still ours. */
  isOurEmitter(node: TSESTree.Node): boolean {
    return this.#typesOf(node).some((type) =>
      type.getProperties().some((member) => member.declarations?.some(isOurMember)),
    );
  }

  callsSubscribe(call: TSESTree.CallExpression): boolean {
    return this.#typesOf(call.callee).some((type) =>
      type.getSymbol()?.declarations?.some(isOurSubscribe),
    );
  }

  /** Whether a listener's options can be passed: an override may take two arguments. */
  takesOptions(call: TSESTree.CallExpression): boolean {
    return this.#signaturesOf(call.callee).some(({ parameters }) => parameters.length > 2);
  }

  isFunction(node: TSESTree.Node): boolean {
    return this.#signaturesOf(node).length > 0;
  }

  /** Whether these options have a priority, `observe` or `guard`, and so show the pipeline was meant. */
  showsIntent(options: TSESTree.Node): boolean {
    return this.#typesOf(options).some(
      (type) =>
        this.#checker.isTypeAssignableTo(type, this.#checker.getNumberType()) ||
        ['priority', 'observe', 'guard'].some((option) => type.getProperty(option)),
    );
  }

  hazardOfValue(node: TSESTree.Node): Hazard | undefined {
    return this.#hazardAmong(this.#typesOf(node));
  }

  hazardOfCalling(node: TSESTree.Node): Hazard | undefined {
    return this.#hazardAmong(
      this.#signaturesOf(node).flatMap((one) => this.#alternatives(one.getReturnType())),
    );
  }

  #hazardAmong(types: Type[]): Hazard | undefined {
    const checker = this.#checker;
    const mayBeFalse = (type: Type) => checker.isTypeAssignableTo(checker.getFalseType(), type);
    const isOpen = (type: Type) =>
      type.isTypeParameter() || /^(any|unknown)$/.test(checker.typeToString(type));
    if (types.some(isOpen)) return 'anything';
    if (types.some(mayBeFalse)) return 'false';
    return types.some((type) => checker.isArrayLikeType(type)) ? 'an array' : undefined;
  }

  #signaturesOf(node: TSESTree.Node) {
    return this.#typesOf(node).flatMap((type) => type.getCallSignatures());
  }

  #typesOf(node: TSESTree.Node): Type[] {
    return this.#alternatives(this.#services.getTypeAtLocation(node));
  }

  /** The members of a union, less those that are no value. */
  #alternatives(given: Type): Type[] {
    const type = this.#checker.getBaseConstraintOfType(given) ?? given;
    return (type.isUnion() ? type.types : [type]).filter(
      (member) => !/^(never|null|undefined)$/.test(this.#checker.typeToString(member)),
    );
  }
}
