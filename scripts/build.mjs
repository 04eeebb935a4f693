// Bundles every entry point into dist/.
import { copyFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { buildKernels } from './build-kernel.mjs';
import { writeNotices } from './notices.mjs';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
await buildKernels();

// The zstd compressor reads its binary from beside its own bundle.
const { resolve } = createRequire(import.meta.url);
copyFileSync(join(resolve('@bokuweb/zstd-wasm'), '../zstd.wasm'), 'dist/lazy/zstd.wasm');

const lazy = ['csv', 'deflate64', 'highlight', 'iconv', 'json', 'pako', 'regexpp', 'zstd'];

// Less text to parse is a faster start. Names are kept, for stack traces.
const common = {
  bundle: true,
  minifyWhitespace: true,
  minifySyntax: true,
  outdir: 'dist',
  sourcemap: true,
  metafile: true,
  logLevel: 'warning',
};

const forNode = {
  ...common,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  external: ['vscode'],
  define: { IS_BUNDLED: 'true' },
  loader: { '.wasm': 'base64' },
};

const results = await Promise.all([
  build({
    ...forNode,
    entryPoints: {
      extension: 'extension/extension.ts',
      worker: 'worker/main.ts',
      index: 'src/index.ts',
      ...Object.fromEntries(lazy.map((name) => [`lazy/${name}`, `src/platform/lazy/${name}.ts`])),
    },
  }),
  // These start anew for each command or thread and show no stack trace, so their names are shortened too.
  build({ ...forNode, entryPoints: { cli: 'cli/start.ts', thread: 'src/thread.ts' }, minify: true }),
  // cli/start.ts runs this one as a plain script, which has no import() and is given its require.
  build({
    ...forNode,
    entryPoints: { 'cli-main': 'cli/main.ts' },
    minify: true,
    supported: { 'dynamic-import': false },
    banner: { js: '(function (require) {' },
    footer: { js: '})' },
  }),
  build({
    ...common,
    entryPoints: { webview: 'extension/webview/main.tsx' },
    platform: 'browser',
    target: 'es2022',
    minify: true,
    loader: { '.ttf': 'file' },
  }),
]);

writeNotices(
  results.map(({ metafile }) => metafile),
  'dist/THIRD-PARTY-NOTICES.txt',
);

// The ES module re-exports the CommonJS one, so that `instanceof` holds in a program that loads both.
writeFileSync('dist/index.mjs', "export * from './index.js';\n");
