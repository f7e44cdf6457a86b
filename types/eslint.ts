/** A rule, spelt out so that ESLint's types are not needed. */
export interface LintRule {
  meta: object;
  create(context: unknown): Record<string, () => void>;
}

export type LintRuleName =
  | 'no-incidental-return'
  | 'no-incidental-return-elsewhere'
  | 'no-loose-guard'
  | 'no-mismatched-array';

/** A flat config that turns these rules on. */
export type LintConfig<Name extends LintRuleName> = {
  name: string;
  plugins: { emitpipe: Pick<LintPlugin, 'meta' | 'rules'> };
  rules: { [_ in `emitpipe/${Name}`]: 'error' };
};

/** An ESLint plugin for flat configs. */
export interface LintPlugin {
  meta: { name: string };
  rules: { [_ in LintRuleName]: LintRule };
  configs: {
    /** Finds incidental returns on emitters that have emitpipe's types. */
    recommended: LintConfig<'no-incidental-return'>;
    /** Checks every emitter but Node's own, and also async listeners and guards. */
    strict: LintConfig<LintRuleName>;
  };
}
