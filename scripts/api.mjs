// Rolls the library's declarations into dist/index.d.ts, and compares its public surface with docs/gzlens.api.md.
// `--update` accepts a change.
import { rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { main, run } from './commands.mjs';
import { root } from './project.mjs';

const declarations = join(root, 'dist/types');

const settings = {
  projectFolder: root,
  mainEntryPointFilePath: join(declarations, 'index.d.ts'),
  newlineKind: 'lf',
  compiler: {
    overrideTsconfig: { extends: './tsconfig.json', include: ['dist/types/index.d.ts'], exclude: [] },
  },
  // Types that users meet without importing them are promised too.
  apiReport: {
    enabled: true,
    reportFolder: join(root, 'docs'),
    reportTempFolder: declarations,
    reportFileName: 'gzlens',
    includeForgottenExports: true,
  },
  dtsRollup: { enabled: true, untrimmedFilePath: join(root, 'dist/index.d.ts') },
  tsdocMetadata: { enabled: false },
  messages: {
    compilerMessageReporting: { default: { logLevel: 'error' } },
    extractorMessageReporting: { default: { logLevel: 'none' } },
    tsdocMessageReporting: { default: { logLevel: 'none' } },
  },
};

await main(async () => {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  await run(process.execPath, [tsc, '-p', 'src/tsconfig.types.json'], { cwd: root });
  const config = ExtractorConfig.prepare({
    configObject: settings,
    packageJsonFullPath: join(root, 'package.json'),
  });
  const { succeeded } = Extractor.invoke(config, {
    localBuild: process.argv.includes('--update'),
    printApiReportDiff: true,
  });
  rmSync(declarations, { recursive: true });
  writeFileSync(join(root, 'dist/index.d.mts'), "export * from './index.js';\n");
  if (!succeeded)
    throw new Error(
      'The public API differs from its report. If it only adds to it, run `npm run api -- --update`.',
    );
});
