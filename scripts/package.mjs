// Builds, then writes gzlens-<version>.vsix in the project's root.
// With `--repository URL` it is fit to publish: the manifest names that URL, and the README's links and images lead there.
import { parseArgs } from 'node:util';
import { main, run } from './commands.mjs';
import { root, vsixPath } from './project.mjs';
import { writeVsix } from './vsix.mjs';

await main(async () => {
  const { values } = parseArgs({ options: { repository: { type: 'string' } } });
  await run(process.execPath, ['scripts/build.mjs'], { cwd: root });
  await writeVsix(vsixPath, values.repository);
});
