import type { TSESTree } from '@typescript-eslint/utils';
import type { Type } from 'typescript';
import { type Context, defineRule } from './define-rule.js';
import type { SubscriptionCall } from './subscription.js';
import { nodesIn, withoutCasts } from './syntax.js';
import type { TypeQuestions } from './type-questions.js';

/** In words, a result that is neither a boolean nor new args. */
function describeLoose(result: Type, types: TypeQuestions): string | undefined {
  const { checker } = types;
  const isA = (type: Type) => checker.isTypeAssignableTo(result, type);
  if (types.isOpen(result)) return 'a value of no known type';
  if (types.isNamed(result, 'undefined', 'void')) return 'undefined';
  if (types.isNamed(result, 'null')) return 'null';
  if (isA(checker.getNumberType()) || isA(checker.getBigIntType())) return 'a number';
  if (isA(checker.getStringType())) return 'a string';
  if (isA(checker.getBooleanType()) || checker.isArrayLikeType(result)) return undefined;
  return result.getProperty('stack') && result.getProperty('message') ? 'an error' : 'an object';
}

/** A call that answers with a boolean is taken not to throw. */
function mayThrow(context: Context, guard: TSESTree.Node, types: TypeQuestions): boolean {
  const fn = types.bodyOf(guard);
  if (!fn) return true;
  return nodesIn(fn, context.sourceCode).some((node) => {
    if (node.type === 'ThrowStatement') return true;
    if (node.type !== 'CallExpression' && node.type !== 'AwaitExpression') return false;
    return !types.hasNamed(types.valuesAmong(types.awaited(types.typeOf(node))), 'false');
  });
}

function resultsOf(guard: TSESTree.Node, types: TypeQuestions): Type[] {
  const own = types.typeOf(guard);
  if (types.isNamed(own, 'any')) return [own];
  return types.resultsOf(guard).flatMap((result) => types.alternativesOf(types.awaited(result)));
}

function looseAmong(results: Type[], canThrow: boolean, types: TypeQuestions): string[] {
  const passing = results.filter((result) => !types.isNamed(result, 'false'));
  const kinds = new Set(passing.map((result) => describeLoose(result, types)));
  const canRefuse = canThrow || passing.length < results.length;
  // With a way to say no, `undefined` means yes if nothing else does. Beside anything, so does an object.
  if (canRefuse && kinds.size === 1) kinds.delete('undefined');
  if (canRefuse || kinds.size > 1) kinds.delete('an object');
  return [...kinds].filter((kind) => kind !== undefined);
}

function checkGuard(
  context: Context,
  { listener, options }: SubscriptionCall,
  types: TypeQuestions,
): void {
  const option = types.optionIn(options, 'guard');
  if (!types.hasNamed(option, 'true')) return;
  const guard = withoutCasts(listener);
  const results = resultsOf(guard, types);
  // Options that may lack `guard` could be any listener's, so this one has to look like a check.
  if (types.hasNamed(option, 'undefined') && !types.hasNamed(results, 'true')) return;

  const { checker } = types;
  if (checker.isTypeAssignableTo(checker.getNullType(), checker.getNumberType())) {
    return context.report({ node: listener, messageId: 'noNullChecks' });
  }
  const loose = looseAmong(results, mayThrow(context, guard, types), types);
  if (!loose.length) return;
  context.report({ node: listener, messageId: 'loose', data: { results: loose.join(' or ') } });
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
  check: checkGuard,
});
