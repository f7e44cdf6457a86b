import type { TSESLint, TSESTree } from '@typescript-eslint/utils';
import type { Signature, Type } from 'typescript';
import { callsAdder, type Context, defineRule } from './define-rule.js';
import { addBraces, addObserve } from './remedies.js';
import type { SubscriptionCall } from './subscription.js';
import { type CallNode, valueOf, withoutCasts } from './syntax.js';
import type { TypeQuestions } from './type-questions.js';

/** What a listener may return that has an effect. */
type Hazard = 'false' | 'an array' | 'anything';

/** Whether an expression is there for what it does, and not for its value. */
function isStatementLike(given: TSESTree.Node): boolean {
  const node = withoutCasts(given);
  if (node.type === 'LogicalExpression') return isStatementLike(node.right);
  if (node.type === 'SequenceExpression') return isStatementLike(node.expressions.at(-1)!);
  if (node.type === 'ConditionalExpression')
    return [node.consequent, node.alternate].every(isStatementOrVoid);
  return node.type === 'CallExpression' || node.type === 'AssignmentExpression';
}

function isStatementOrVoid(node: TSESTree.Node): boolean {
  const isVoid = node.type === 'Identifier' ? node.name === 'undefined' : valueOf(node) === null;
  return isVoid || isStatementLike(node);
}

/** The types of what a listener returns with no sign that it means to. */
function incidentalResultsOf(listener: TSESTree.Node, types: TypeQuestions): Type[] {
  if (listener.type === 'FunctionExpression') return [];
  if (listener.type !== 'ArrowFunctionExpression') return types.valuesReturnedBy(listener);
  return !listener.async && isStatementLike(listener.body) ? types.typesOf(listener.body) : [];
}

function hazardAmong(results: Type[], types: TypeQuestions): Hazard | undefined {
  const { checker } = types;
  if (results.some((type) => types.isOpen(type))) return 'anything';
  if (results.some((type) => checker.isTypeAssignableTo(checker.getFalseType(), type)))
    return 'false';
  return results.some((type) => checker.isArrayLikeType(type)) ? 'an array' : undefined;
}

/** An override that hands a listener on is not where the listener comes from. */
function handsOn({ callee, arguments: [, listener] }: CallNode): boolean {
  const callsSuper = callee.type === 'MemberExpression' && callee.object.type === 'Super';
  return callsSuper && listener.type === 'Identifier';
}

function checkResults(
  context: Context,
  subscription: SubscriptionCall,
  types: TypeQuestions,
): void {
  const { call, options, readsOptions } = subscription;
  if (handsOn(call) || (options && types.showsIntent(options))) return;
  const listener = withoutCasts(subscription.listener);
  const hazard = hazardAmong(incidentalResultsOf(listener, types), types);
  if (!hazard) return;

  const suggest: TSESLint.ReportSuggestionArray<string> = [];
  if (listener.type === 'ArrowFunctionExpression' && !listener.returnType) {
    suggest.push({ messageId: 'braces', fix: addBraces(context.sourceCode, listener) });
  }
  // An override may take two arguments.
  const takesThree = ({ parameters }: Signature) => parameters.length > 2;
  if (readsOptions && types.signaturesOf(call.callee).some(takesThree)) {
    const present = options && {
      node: options,
      isPredicate: types.signaturesOf(options).length > 0,
    };
    suggest.push({ messageId: 'observe', fix: addObserve(context.sourceCode, call, present) });
  }
  const fix = context.options[0]?.fix ? suggest[0]?.fix : undefined;
  const data = { hazard };
  context.report({ node: subscription.listener, messageId: 'incidental', data, suggest, fix });
}

function metaWith(description: string): Omit<TSESLint.RuleMetaData<string>, 'type'> {
  return {
    docs: { description },
    fixable: 'code',
    hasSuggestions: true,
    schema: [
      { type: 'object', properties: { fix: { type: 'boolean' } }, additionalProperties: false },
    ],
    messages: {
      incidental:
        'This listener may return {{hazard}}, and in emitpipe false stops the event and an array replaces its args.',
      braces: 'Put braces around the body.',
      observe: 'Add { observe: true }.',
    },
  };
}

export const noIncidentalReturn = defineRule({
  meta: metaWith('Disallow listeners that may return false or an array by accident'),
  seemsToSubscribe: callsAdder,
  check(context, subscription, types) {
    if (subscription.isTypedAsOurs) checkResults(context, subscription, types);
  },
});

// A rule of its own, and no option of the other: a config that sets `fix` would drop that option.
export const noIncidentalReturnElsewhere = defineRule({
  meta: metaWith("Disallow the same on emitters whose types are not emitpipe's"),
  check(context, subscription, types) {
    if (!subscription.isTypedAsOurs) checkResults(context, subscription, types);
  },
});
