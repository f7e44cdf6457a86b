import type {
  ParserServicesWithTypeInformation,
  TSESLint,
  TSESTree,
} from '@typescript-eslint/utils';
import { ADDERS } from '../tools/names.js';
import { addBraces, addObserve } from './remedies.js';
import { type Hazard, TypeQuestions } from './type-questions.js';

const META_EVENTS = new Set<unknown>(['newListener', 'removeListener']);

const messages = {
  incidental:
    'This listener may return {{hazard}}, and in emitpipe false stops the event and an array replaces its args.',
  braces: 'Put braces around the body.',
  observe: 'Add { observe: true }.',
  noTypes:
    'emitpipe/no-incidental-return needs type information. Parse this file with typescript-eslint and set parserOptions.projectService, or turn the rule off for it.',
};

type Context = TSESLint.RuleContext<keyof typeof messages, [{ fix?: boolean }?]>;

function methodOf({ callee }: TSESTree.CallExpression): unknown {
  if (callee.type !== 'MemberExpression') return undefined;
  const { property } = callee;
  return property.type === 'Identifier' && !callee.computed ? property.name : valueOf(property);
}

function valueOf(node: TSESTree.Node): unknown {
  return node.type === 'Literal' ? node.value : undefined;
}

function withoutCasts(node: TSESTree.Node): TSESTree.Node {
  const isCast = /^(TS(As|Satisfies|NonNull)Expression|TSTypeAssertion|ChainExpression)$/.test(
    node.type,
  );
  return isCast ? withoutCasts((node as TSESTree.TSAsExpression).expression) : node;
}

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

function hazardOf(listener: TSESTree.Node, types: TypeQuestions): Hazard | undefined {
  if (listener.type === 'FunctionExpression') return undefined;
  if (listener.type !== 'ArrowFunctionExpression') return types.hazardOfCalling(listener);
  return !listener.async && isStatementLike(listener.body)
    ? types.hazardOfValue(listener.body)
    : undefined;
}

/** The name, the listener and the options, if this call adds a listener to an emitter of ours. */
function subscriptionOf(call: TSESTree.CallExpression, types: TypeQuestions): TSESTree.Node[] {
  const args = call.arguments;
  if (args.length < 2 || args.some(({ type }) => type === 'SpreadElement')) return [];
  if (ADDERS.includes(methodOf(call))) {
    const { object } = call.callee as TSESTree.MemberExpression;
    // An override that hands a listener on is not where the listener comes from.
    const handsOn = object.type === 'Super' && args[1].type === 'Identifier';
    return !handsOn && types.isOurEmitter(object) ? args : [];
  }
  return types.callsSubscribe(call) && types.isOurEmitter(args[0]) ? args.slice(1) : [];
}

function checkCall(context: Context, call: TSESTree.CallExpression, types: TypeQuestions): void {
  const [name, given, options] = subscriptionOf(call, types);
  if (!given || META_EVENTS.has(valueOf(name)) || (options && types.showsIntent(options))) return;
  const listener = withoutCasts(given);
  const hazard = hazardOf(listener, types);
  if (!hazard) return;

  const suggest: TSESLint.ReportSuggestionArray<keyof typeof messages> = [];
  if (listener.type === 'ArrowFunctionExpression' && !listener.returnType) {
    suggest.push({ messageId: 'braces', fix: addBraces(context.sourceCode, listener) });
  }
  if (types.takesOptions(call)) {
    const present = options && { node: options, isPredicate: types.isFunction(options) };
    suggest.push({ messageId: 'observe', fix: addObserve(context.sourceCode, call, present) });
  }
  const fix = context.options[0]?.fix ? suggest[0]?.fix : undefined;
  context.report({ node: given, messageId: 'incidental', data: { hazard }, suggest, fix });
}

/** Says it once, and only in a file that seems to add a listener. */
function askForTypes(context: Context): TSESLint.RuleListener {
  let asked = false;
  return {
    CallExpression(node) {
      if (asked || !ADDERS.includes(methodOf(node))) return;
      asked = true;
      context.report({ node, messageId: 'noTypes' });
    },
  };
}

export const noIncidentalReturn: unknown = {
  meta: {
    type: 'problem',
    docs: { description: 'Disallow listeners that may return false or an array by accident' },
    fixable: 'code',
    hasSuggestions: true,
    schema: [
      { type: 'object', properties: { fix: { type: 'boolean' } }, additionalProperties: false },
    ],
    messages,
  },
  create(context: Context): TSESLint.RuleListener {
    const services = context.sourceCode.parserServices;
    if (!services?.program) return askForTypes(context);
    const types = new TypeQuestions(services as ParserServicesWithTypeInformation);
    return { CallExpression: (call) => checkCall(context, call, types) };
  },
};
