// Packs what has been built into a .vsix.
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createVSIX, listFiles, PackageManager } from '@vscode/vsce';
import { root } from './project.mjs';

/**
 * Without a repository, vsce's checks of links are skipped, so the result is only fit to be installed by hand.
 * @param {string} packagePath
 * @param {string} [repository] The address of the repository's web page, laid out as on GitHub or GitLab.
 */
export async function writeVsix(packagePath, repository) {
  // Every dependency is in the bundles already.
  const options = { packagePath, dependencies: false };
  if (repository === undefined)
    return createVSIX({ ...options, cwd: root, allowMissingRepository: true, rewriteRelativeLinks: false });

  const page = repository.replace(/(\.git)?\/*$/, '');
  if (!/^https:\/\/[^/@]+\/./.test(page))
    throw new Error(`The repository must be an https address with no password: ${page}`);
  // The manifest is changed in a copy, so that the project itself holds no address.
  const cwd = mkdtempSync(join(tmpdir(), 'gzlens-package-'));
  try {
    for (const file of [
      ...(await listFiles({ cwd: root, packageManager: PackageManager.None })),
      '.vscodeignore',
    ])
      cpSync(join(root, file), join(cwd, file));
    const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
    const links = {
      repository: { type: 'git', url: `${page}.git` },
      homepage: page,
      bugs: { url: `${page}/issues` },
    };
    writeFileSync(join(cwd, 'package.json'), JSON.stringify({ ...manifest, ...links }, null, 2));
    await createVSIX({
      ...options,
      cwd,
      baseContentUrl: `${page}/blob/HEAD`,
      baseImagesUrl: `${page}/raw/HEAD`,
    });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
