import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default defineConfig(
  { ignores: ['dist', 'coverage', 'reports', '.stryker-tmp', '.cache'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  { files: ['test/**'], languageOptions: { globals: globals.mocha } },
  { files: ['test/browser/**'], languageOptions: { globals: globals.browser } },
  { files: ['test/fixtures/app/jest/**'], languageOptions: { globals: globals.jest } },
  {
    files: ['**/*.{ts,mts,cts}'],
    extends: [typescript.configs.recommended],
    rules: {
      '@typescript-eslint/no-unused-vars': [
        'error',
        { argsIgnorePattern: '^_', varsIgnorePattern: '^_' },
      ],
    },
  },
  {
    // One statement does one thing.
    files: ['lib/**'],
    rules: {
      'no-cond-assign': ['error', 'always'],
      'no-implicit-coercion': ['error', { boolean: false }],
      'no-multi-assign': 'error',
      'no-nested-ternary': 'error',
      'no-return-assign': ['error', 'always'],
      'no-sequences': ['error', { allowInParentheses: false }],
      'no-void': ['error', { allowAsStatement: true }],
      'no-restricted-syntax': [
        'error',
        {
          selector: 'VariableDeclarator[id.type="ArrayPattern"][init.type="ArrayExpression"]',
          message: 'Declare each variable by itself.',
        },
        {
          selector:
            ':not(ExpressionStatement, ForStatement) > :matches(AssignmentExpression, UpdateExpression)',
          message: 'Assign in a statement of its own.',
        },
      ],
    },
  },
);
