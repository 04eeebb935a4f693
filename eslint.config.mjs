import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// AssemblyScript, whose types its own compiler checks in the build.
const kernel = 'src/codecs/*/kernel/*.ts';

export default defineConfig(
  { ignores: ['dist', 'samples', 'test-results'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['{src,worker,cli,extension}/**/*.{ts,tsx}'],
    ignores: [kernel],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  { files: [kernel], extends: [tseslint.configs.strict] },
  {
    files: ['{test,scripts,bench}/**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommended],
    languageOptions: { globals: globals.mocha },
  },
);
