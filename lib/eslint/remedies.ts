// The two edits that give a listener Node's behaviour.
import type { TSESLint, TSESTree } from '@typescript-eslint/utils';

export function addBraces(
  source: Readonly<TSESLint.SourceCode>,
  arrow: TSESTree.ArrowFunctionExpression,
): TSESLint.ReportFixFunction {
  // The body's own range leaves out any parentheses around it.
  const token = source.getTokenBefore(arrow.body, ({ value }) => value === '=>')!;
  const first = source.getTokenAfter(token)!;
  return (fixer) => [fixer.insertTextBefore(first, '{ '), fixer.insertTextAfter(arrow, '; }')];
}

export function addObserve(
  source: Readonly<TSESLint.SourceCode>,
  call: TSESTree.CallExpression,
  options: { node: TSESTree.Node; isPredicate: boolean } | undefined,
): TSESLint.ReportFixFunction {
  return (fixer) => {
    if (!options) {
      const last = source.getTokenBefore(source.getLastToken(call)!)!;
      return fixer.insertTextAfter(
        last,
        last.value === ',' ? ' { observe: true },' : ', { observe: true }',
      );
    }
    const { node, isPredicate } = options;
    if (node.type === 'ObjectExpression' && node.properties.length) {
      return fixer.insertTextAfter(node.properties.at(-1)!, ', observe: true');
    }
    return fixer.replaceText(
      node,
      `{ ${isPredicate ? 'predicate: ' : '...'}${source.getText(node)}, observe: true }`,
    );
  };
}
