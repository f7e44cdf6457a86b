// Finds the calls that add a listener, and tells whose emitter they add it to.
import type { TSESTree } from '@typescript-eslint/utils';
import type { Declaration, Type } from 'typescript';
import { ADDERS } from '../tools/names.js';
import { type CallNode, methodOf, valueOf } from './syntax.js';
import type { TypeQuestions } from './type-questions.js';

export interface SubscriptionCall {
  call: CallNode;
  listener: TSESTree.Node;
  options: TSESTree.Node | undefined;
  /** Whether the emitter has one of our emitters' types. If not, it may be ours all the same. */
  isTypedAsOurs: boolean;
  /** Whether a third argument means what it does on our emitters. */
  readsOptions: boolean;
  /** Whether the listener gets the event's name, or its details, ahead of the args. */
  getsName: boolean;
}

const META_EVENTS = new Set<unknown>(['newListener', 'removeListener']);

const isDeclaredIn = (file: RegExp) => (declaration: Declaration) =>
  file.test(declaration.getSourceFile().fileName);
const inCoreEmitter = isDeclaredIn(/\/types\/core-emitter(\.d)?\.ts$/);
const inSubscribe = isDeclaredIn(/\/lib\/features\/subscribe(\.d)?\.ts$/);
const inDecorators = isDeclaredIn(/\/lib\/bus\/decorators(\.d)?\.ts$/);
const inViewTypes = isDeclaredIn(/\/types\/(features|bus)(\.d)?\.ts$/);
const inNodeTypes = isDeclaredIn(/\/@types\/node\//);

/** Whether a value has the type of that name from `types/`. */
function hasOurType(node: TSESTree.Node, name: string, types: TypeQuestions): boolean {
  const symbols = types.typesOf(node).map((type) => type.getSymbol());
  return symbols.some((symbol) => symbol?.name === name && symbol.declarations!.some(inViewTypes));
}

function calls(call: CallNode, inFile: typeof inSubscribe, types: TypeQuestions) {
  return types.typesOf(call.callee).some((type) => type.getSymbol()?.declarations?.some(inFile));
}

function declarationsOfMembers(type: Type): Declaration[] {
  return type.getProperties().flatMap((member) => member.declarations ?? []);
}

function isEmitter(type: Type): boolean {
  return ['on', 'emit'].every((method) => type.getProperty(method));
}

/** A stream, a socket, `process` and the like keep Node's emitter, whatever `events` stands for. */
function isNodesOwn(type: Type, { checker }: TypeQuestions): boolean {
  const members = declarationsOfMembers(type).filter(inNodeTypes);
  const holders = new Set(members.map(({ parent }) => parent));
  return [...holders].some((holder) => {
    const base = checker.getTypeAtLocation(holder);
    return isEmitter(base) && !checker.typeToString(base).includes('EventEmitter');
  });
}

function subscriptionOn(
  emitter: TSESTree.Node,
  [name, listener, options]: TSESTree.Node[],
  call: CallNode,
  types: TypeQuestions,
): SubscriptionCall | undefined {
  if (!listener || META_EVENTS.has(valueOf(name))) return undefined;
  const kinds = types.typesOf(emitter);
  // A subclass may declare `on` anew, but some member is still ours.
  const isTypedAsOurs = kinds.some((type) => declarationsOfMembers(type).some(inCoreEmitter));
  if (!isTypedAsOurs && !kinds.some((type) => isEmitter(type) && !isNodesOwn(type, types)))
    return undefined;
  return { call, listener, options, isTypedAsOurs, readsOptions: isTypedAsOurs, getsName: false };
}

function subscriptionByMethod(call: CallNode, types: TypeQuestions) {
  const { object } = call.callee as TSESTree.MemberExpression;
  const [name, ...rest] = call.arguments;
  // A tap has `on` and `emit`, but its listeners only observe.
  if (hasOurType(object, 'Tap', types)) return undefined;
  if (!hasOurType(object, 'Addressed', types))
    return subscriptionOn(object, call.arguments, call, types);
  const found = subscriptionOn(object, [name, ...rest.slice(1)], call, types);
  return found && { ...found, readsOptions: true, getsName: true };
}

function subscriptionByDecorator(call: CallNode): SubscriptionCall | undefined {
  const marked = call.parent.parent;
  if (marked?.type !== 'MethodDefinition') return undefined;
  const listener = marked.value;
  const options = call.arguments[1];
  return { call, listener, options, isTypedAsOurs: false, readsOptions: true, getsName: false };
}

/** What a call adds, if it adds a listener whose result may count. */
export function subscriptionOf(call: CallNode, types: TypeQuestions): SubscriptionCall | undefined {
  const args = call.arguments;
  if (args.length < 2 || args.some(({ type }) => type === 'SpreadElement')) return undefined;
  if (ADDERS.includes(methodOf(call))) return subscriptionByMethod(call, types);
  if (calls(call, inDecorators, types)) return subscriptionByDecorator(call);
  if (!calls(call, inSubscribe, types)) return undefined;
  const found = subscriptionOn(args[0], args.slice(1), call, types);
  // The overloads for patterns and for details are those with a parameter past the options.
  return found && { ...found, readsOptions: true, getsName: types.parameterCountOf(call) > 4 };
}
