// What the rules ask of the syntax tree.
import type { TSESLint, TSESTree } from '@typescript-eslint/utils';

export type SourceCode = Readonly<TSESLint.SourceCode>;
export type CallNode = TSESTree.CallExpression;
export type FunctionNode =
  TSESTree.ArrowFunctionExpression | TSESTree.FunctionExpression | TSESTree.FunctionDeclaration;

export function isFunctionNode(node: TSESTree.Node): node is FunctionNode {
  return /^(ArrowFunctionExpression|FunctionExpression|FunctionDeclaration)$/.test(node.type);
}

export function valueOf(node: TSESTree.Node): unknown {
  return node.type === 'Literal' ? node.value : undefined;
}

/** The name after a dot or before a colon, or the literal between brackets there. */
export function propertyNameOf(key: TSESTree.Node, computed: boolean): unknown {
  return key.type === 'Identifier' && !computed ? key.name : valueOf(key);
}

export function methodOf({ callee }: CallNode): unknown {
  return callee.type === 'MemberExpression'
    ? propertyNameOf(callee.property, callee.computed)
    : undefined;
}

export function withoutCasts(node: TSESTree.Node): TSESTree.Node {
  const casts = /^(TS(As|Satisfies|NonNull)Expression|TSTypeAssertion|ChainExpression)$/;
  return casts.test(node.type) ? withoutCasts((node as TSESTree.TSAsExpression).expression) : node;
}

/** Every node of a function's body, but for what is in the functions inside it. */
export function nodesIn({ body }: FunctionNode, source: SourceCode): TSESTree.Node[] {
  const nodes: TSESTree.Node[] = [body];
  for (const node of nodes) {
    if (isFunctionNode(node)) continue;
    const children = source.visitorKeys[node.type].flatMap((key) => Reflect.get(node, key));
    nodes.push(...children.filter(Boolean));
  }
  return nodes;
}

/** The expressions that a function returns. */
export function returnedBy(fn: FunctionNode, source: SourceCode): TSESTree.Node[] {
  if (fn.body.type !== 'BlockStatement') return [fn.body];
  const returns = nodesIn(fn, source).filter((node) => node.type === 'ReturnStatement');
  return returns.flatMap(({ argument }) => argument ?? []);
}
