// Builds, then writes gzlens-<version>.vsix in the project's root.
import { createVSIX } from '@vscode/vsce';
import { main, run } from './commands.mjs';
import { root, vsixPath } from './project.mjs';

await main(async () => {
  await run(process.execPath, ['scripts/build.mjs'], { cwd: root });
  // Every dependency is in the bundles already.
  await createVSIX({
    cwd: root,
    packagePath: vsixPath,
    dependencies: false,
    allowMissingRepository: true,
    rewriteRelativeLinks: false,
  });
});
