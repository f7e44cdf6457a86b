// The two edits that give a listener Node's behaviour.
import type { TSESLint, TSESTree } from '@typescript-eslint/utils';
import type { CallNode, SourceCode } from './syntax.js';

type Fix = TSESLint.ReportFixFunction;

export function addBraces(source: SourceCode, arrow: TSESTree.ArrowFunctionExpression): Fix {
  // The body's own range leaves out any parentheses around it.
  const token = source.getTokenBefore(arrow.body, ({ value }) => value === '=>')!;
  const first = source.getTokenAfter(token)!;
  return (fixer) => [fixer.insertTextBefore(first, '{ '), fixer.insertTextAfter(arrow, '; }')];
}

export function addObserve(
  source: SourceCode,
  call: CallNode,
  options: { node: TSESTree.Node; isPredicate: boolean } | undefined,
): Fix {
  return (fixer) => {
    if (!options) {
      const last = source.getTokenBefore(source.getLastToken(call)!)!;
      const added = last.value === ',' ? ' { observe: true },' : ', { observe: true }';
      return fixer.insertTextAfter(last, added);
    }
    const { node, isPredicate } = options;
    if (node.type === 'ObjectExpression' && node.properties.length) {
      return fixer.insertTextAfter(node.properties.at(-1)!, ', observe: true');
    }
    const kept = `${isPredicate ? 'predicate: ' : '...'}${source.getText(node)}`;
    return fixer.replaceText(node, `{ ${kept}, observe: true }`);
  };
}
