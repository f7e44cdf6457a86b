import type { TSESTree } from '@typescript-eslint/utils';
import type { Type } from 'typescript';
import { type Arg, argListsOf, fitsArgs, itemsIn, itemsOf } from './arg-lists.js';
import { type Context, defineRule } from './define-rule.js';
import type { SubscriptionCall } from './subscription.js';
import { type CallNode, methodOf, returnedBy, withoutCasts } from './syntax.js';
import type { TypeQuestions } from './type-questions.js';

function arraysAmong(type: Type, types: TypeQuestions): Arg[][] {
  const lists = types.valuesAmong(types.awaited(type)).map((one) => itemsOf(one, types));
  return lists.filter((items) => items !== undefined);
}

/** The arrays that an expression may be or resolve to. A literal says more than its type does. */
function arraysIn(context: Context, node: TSESTree.Node, types: TypeQuestions): Arg[][] {
  const within = (inner: TSESTree.Node) => arraysIn(context, inner, types);
  if (node.type === 'ArrayExpression') return [itemsIn(node, types)];
  if (node.type === 'ConditionalExpression')
    return [node.consequent, node.alternate].flatMap(within);
  if (node.type === 'LogicalExpression' && node.operator === '&&') return within(node.right);
  if (node.type === 'AwaitExpression') return within(node.argument);
  const chained = node.type === 'CallExpression' && arraysInChain(context, node, types);
  return chained || arraysAmong(types.typeOf(node), types);
}

/** The same for a call that makes a promise of what it is given. */
function arraysInChain(
  context: Context,
  call: CallNode,
  types: TypeQuestions,
): Arg[][] | undefined {
  const { callee, arguments: args } = call;
  if (callee.type !== 'MemberExpression') return undefined;
  const earlier = () => arraysIn(context, callee.object, types);
  const handled = () => args.flatMap((handler) => arraysFrom(context, handler, types));
  if (context.sourceCode.getText(callee) === 'Promise.resolve')
    return args.flatMap((value) => arraysIn(context, value, types));
  const method = methodOf(call);
  if (method === 'then') return handled();
  if (method === 'catch') return [...earlier(), ...handled()];
  return method === 'finally' ? earlier() : undefined;
}

function arraysFrom(context: Context, fn: TSESTree.Node, types: TypeQuestions): Arg[][] {
  const body = types.bodyOf(fn);
  if (!body) return types.resultsOf(fn).flatMap((result) => arraysAmong(result, types));
  return returnedBy(body, context.sourceCode).flatMap((node) => arraysIn(context, node, types));
}

/** The args of each event that the listener hears. */
function heardArgsOf({ listener, getsName }: SubscriptionCall, types: TypeQuestions): Arg[][] {
  // The overloaded signatures among ours are there for listeners with fewer parameters.
  const plain = types.signaturesAskedOf(listener).filter(({ length }) => length === 1);
  const lists = plain.flatMap(([signature]) => argListsOf(signature, types));
  return getsName ? lists.map((args) => args.slice(1)) : lists;
}

function showArgs(args: Arg[], { checker }: TypeQuestions): string {
  const shown = args.map(({ type, presence }) => {
    const name = checker.typeToString(type);
    if (presence === 'rest') return type.isUnion() ? `...(${name})[]` : `...${name}[]`;
    return name;
  });
  return `[${shown.join(', ')}]`;
}

export const noMismatchedArray = defineRule({
  meta: {
    docs: {
      description: "Disallow async listeners that resolve to an array unlike the event's args",
    },
    schema: [],
    messages: {
      mismatched:
        "This listener may resolve to {{array}}, which does not fit the event's {{args}}. Under emitAsync that array replaces the args of the next listener. Return nothing, or all the args as a literal or a tuple.",
    },
  },
  check(context, subscription, types) {
    const observe = types.optionIn(subscription.options, 'observe');
    if (observe.length && observe.every((value) => types.isNamed(value, 'true'))) return;
    const listener = withoutCasts(subscription.listener);
    if (!types.valuesReturnedBy(listener).some((result) => result.getProperty('then'))) return;

    const events = heardArgsOf(subscription, types);
    if (!events.length) return;
    const fitsNone = (items: Arg[]) => !events.some((args) => fitsArgs(items, args, types));
    const array = arraysFrom(context, listener, types).find(fitsNone);
    if (!array) return;
    const data = {
      array: showArgs(array, types),
      args: events.map((args) => showArgs(args, types)).join(' or '),
    };
    context.report({ node: subscription.listener, messageId: 'mismatched', data });
  },
});
