// What the rules share: each looks at every subscription, and none passes a file that it cannot judge.
import type { ParserServicesWithTypeInformation, TSESLint } from '@typescript-eslint/utils';
import type { LintRule } from '../../types/eslint.js';
import { ADDERS } from '../tools/names.js';
import { type SubscriptionCall, subscriptionOf } from './subscription.js';
import { type CallNode, methodOf } from './syntax.js';
import { TypeQuestions } from './type-questions.js';

export type Context = TSESLint.RuleContext<string, [{ fix?: boolean }?]>;

interface Definition {
  meta: Omit<TSESLint.RuleMetaData<string>, 'type'>;
  /** What, by its syntax alone, looks like a call that the rule would check. */
  seemsToSubscribe?(call: CallNode): boolean;
  check(context: Context, subscription: SubscriptionCall, types: TypeQuestions): void;
}

const noTypes =
  '{{rule}} needs type information. Parse this file with typescript-eslint and set parserOptions.projectService, or turn the rule off for it.';

/** The files in which a rule has asked for types, so that the others need not. */
const asked = new WeakSet<object>();

/** What each call adds, so that only the first rule to reach it asks the checker. */
const foundCalls = new WeakMap<CallNode, SubscriptionCall | undefined>();

export function callsAdder(call: CallNode): boolean {
  return ADDERS.includes(methodOf(call));
}

function callsAdderOrFunction(call: CallNode): boolean {
  const { callee } = call;
  const callsFunction = callee.type === 'Identifier' && /^(subscribe|onEvent)$/.test(callee.name);
  return callsAdder(call) || callsFunction;
}

function askForTypes(context: Context, seemsToSubscribe: typeof callsAdder): TSESLint.RuleListener {
  return {
    Program() {
      asked.delete(context.sourceCode);
    },
    CallExpression(node) {
      if (asked.has(context.sourceCode) || !seemsToSubscribe(node)) return;
      asked.add(context.sourceCode);
      context.report({ node, messageId: 'noTypes', data: { rule: context.id } });
    },
  };
}

export function defineRule(definition: Definition): LintRule {
  const { meta, seemsToSubscribe = callsAdderOrFunction, check } = definition;
  function create(context: Context): TSESLint.RuleListener {
    const services = context.sourceCode.parserServices;
    if (!services?.program) return askForTypes(context, seemsToSubscribe);
    const types = new TypeQuestions(services as ParserServicesWithTypeInformation);
    return {
      CallExpression(call) {
        if (!foundCalls.has(call)) foundCalls.set(call, subscriptionOf(call, types));
        const subscription = foundCalls.get(call);
        if (subscription) check(context, subscription, types);
      },
    };
  }
  const messages = { ...meta.messages, noTypes };
  return { meta: { ...meta, type: 'problem', messages }, create } as LintRule;
}
