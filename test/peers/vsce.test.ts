import assert from 'node:assert/strict';
import { statSync } from 'node:fs';
import { writeVsix } from '../../scripts/vsix.mjs';
import { entriesOf } from '../fixtures/archives';
import { useScratch } from '../fixtures/scratch';

describe('the package for a marketplace', () => {
  const scratch = useScratch();
  const page = 'https://example.com/project';

  it("passes vsce's checks, with every link leading to the repository, in under 2 MB", async () => {
    await writeVsix(scratch.path('a.vsix'), `${page}.git`);
    const entries = await entriesOf(scratch.path('a.vsix'));
    const textOf = async (name: string) =>
      Buffer.from(await entries.find(({ path }) => path === `extension/${name}`)!.read()).toString();
    const manifest = JSON.parse(await textOf('package.json'));
    assert.equal(manifest.repository.url, `${page}.git`);
    for (const { media } of manifest.contributes.walkthroughs[0].steps) assert.ok(await textOf(media.image));
    assert.match(await textOf('changelog.md'), new RegExp(`^## ${manifest.version}$`, 'm'));

    const readme = await textOf('readme.md');
    assert.ok(readme.includes(`](${page}/raw/HEAD/docs/images/overview.png)`));
    assert.ok(readme.includes(`](${page}/blob/HEAD/docs/cli.md)`));
    assert.deepEqual(readme.match(/\]\((?!https:|#).*?\)/g), null);
    assert.ok(statSync(scratch.path('a.vsix')).size < 2_000_000);
  });

  it('is refused for an address that a page cannot link to', () =>
    assert.rejects(writeVsix(scratch.path('a.vsix'), 'git@example.com:project.git'), /https address/));
});
