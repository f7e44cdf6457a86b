import type { TSESTree } from '@typescript-eslint/utils';
import type { Type } from 'typescript';
import { type Context, defineRule } from './define-rule.js';
import { nodesIn, withoutCasts } from './syntax.js';
import type { TypeQuestions } from './type-questions.js';

/** Options whose `guard` may be left out are those of any listener. */
function makesGuard(options: TSESTree.Node | undefined, types: TypeQuestions): boolean {
  const values = types.optionIn(options, 'guard');
  const mayBe = (name: string) => values.some((value) => types.isNamed(value, name));
  return mayBe('true') && !mayBe('undefined');
}

/** A result that reads as a refusal when it is falsy, and is none. */
function describeLoose(result: Type, types: TypeQuestions): string | undefined {
  const { checker } = types;
  const isA = (type: Type) => checker.isTypeAssignableTo(result, type);
  if (types.isOpen(result)) return 'anything';
  if (types.isNamed(result, 'undefined', 'void')) return 'undefined';
  if (types.isNamed(result, 'null')) return 'null';
  if (isA(checker.getNumberType()) || isA(checker.getBigIntType())) return 'a number';
  return isA(checker.getStringType()) ? 'a string' : undefined;
}

function mayThrow(context: Context, guard: TSESTree.Node, types: TypeQuestions): boolean {
  const fn = types.bodyOf(guard);
  const throws = ({ type }: TSESTree.Node) =>
    /^(ThrowStatement|(Call|New|Await)Expression)$/.test(type);
  return !fn || nodesIn(fn, context.sourceCode).some(throws);
}

function looseResultsOf(context: Context, guard: TSESTree.Node, types: TypeQuestions): string[] {
  const results = types
    .resultsOf(guard)
    .flatMap((result) => types.alternativesOf(types.awaited(result)));
  const passing = results.filter((result) => !types.isNamed(result, 'false'));
  const loose = passing.map((result) => describeLoose(result, types));
  // Where `undefined` is the only way to say yes, and there is a way to say no, it is meant as yes.
  const canRefuse = passing.length < results.length || mayThrow(context, guard, types);
  if (canRefuse && loose.every((one) => one === 'undefined')) return [];
  return [...new Set(loose.filter((one) => one !== undefined))];
}

export const noLooseGuard = defineRule({
  meta: {
    docs: { description: 'Disallow guards that may return something else in the place of false' },
    schema: [],
    messages: {
      loose:
        'This guard may return {{results}}, which lets the event through: only false or a throw stops it. Return a boolean.',
      noNullChecks:
        'Without strictNullChecks there is no telling whether this guard may return undefined or null. Turn on that option, or strict, for the compiler.',
    },
  },
  check(context, { listener, options }, types) {
    if (!makesGuard(options, types)) return;
    const { checker } = types;
    if (checker.isTypeAssignableTo(checker.getNullType(), checker.getNumberType())) {
      return context.report({ node: listener, messageId: 'noNullChecks' });
    }
    const guard = withoutCasts(listener);
    const results = types.isOpen(types.typeOf(guard))
      ? ['anything']
      : looseResultsOf(context, guard, types);
    if (!results.length) return;
    context.report({ node: listener, messageId: 'loose', data: { results: results.join(' or ') } });
  },
});
