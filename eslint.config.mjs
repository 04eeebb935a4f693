import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const vscode = { regex: '^vscode$', message: 'Only extension/ talks to VS Code.' };
const disk = { regex: '^(node:)?fs(/|$)', message: 'Only src/platform/ touches the disk.' };
const node = { regex: '^node:', message: 'The page runs in a browser.' };
const folders = (...names) => ({
  regex: `^(\\.\\./)+(${names.join('|')})(/|$)`,
  message: 'Imports point one way: extension to worker/protocol; worker and cli to src.',
});
const aboveLibrary = [vscode, folders('extension', 'worker', 'cli')];
const behindProtocol = folders('src', 'cli', 'worker/(?!protocol$).*');

// AssemblyScript, whose types its own compiler checks in the build.
const kernel = 'src/codecs/*/kernel/*.ts';

const forbid = (files, patterns) => ({ files, rules: { 'no-restricted-imports': ['error', { patterns }] } });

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
  forbid(['src/**'], [...aboveLibrary, disk]),
  forbid(['src/platform/**'], aboveLibrary),
  forbid(['worker/**'], [vscode, folders('extension', 'cli')]),
  forbid(['cli/**'], [vscode, folders('extension', 'worker')]),
  forbid(['extension/**'], [behindProtocol]),
  forbid(['extension/webview/**'], [behindProtocol, vscode, node]),
);
