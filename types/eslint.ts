/** A rule, spelt out so that ESLint's types are not needed. */
export interface LintRule {
  meta: object;
  create(context: unknown): Record<string, () => void>;
}

/** An ESLint plugin for flat configs. */
export interface LintPlugin {
  meta: { name: string };
  rules: { 'no-incidental-return': LintRule };
  configs: {
    recommended: {
      name: string;
      plugins: { emitpipe: Pick<LintPlugin, 'meta' | 'rules'> };
      rules: { 'emitpipe/no-incidental-return': 'error' };
    };
  };
}
