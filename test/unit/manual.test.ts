import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { gzlens, script } from '../fixtures/cli';
import { join as joinBytes, member } from '../fixtures/gzip';
import { exampleFiles, examplesIn, manualPage } from '../fixtures/manual';
import { useScratch } from '../fixtures/scratch';
import { itExceptOnWindows } from '../fixtures/windows';

const root = join(__dirname, '../..');
const pages = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

describe('the manual', () => {
  const scratch = useScratch();
  beforeEach(() => {
    mkdirSync(scratch.path('src'));
    for (const [name, bytes] of Object.entries(exampleFiles)) scratch.write(name, bytes);
  });

  function assertRuns(program: string, ...args: string[]) {
    const { status, stdout, stderr } = spawnSync(program, args, { cwd: scratch.path(), encoding: 'utf8' });
    assert.equal(status, 0, `${args.at(-1)}\n${stdout}${stderr}`);
  }

  for (const [index, code] of examplesIn('docs/library.md', 'js').entries())
    it(`has a library example ${index + 1} that runs`, () => {
      for (const name of ['package.json', 'dist'])
        cpSync(join(root, name), scratch.path(`node_modules/gzlens/${name}`), { recursive: true });
      assertRuns(process.execPath, scratch.write('example.mjs', code));
    });

  itExceptOnWindows('there is no sh', 'has commands that run', () => {
    const lines = pages
      .flatMap((page) => examplesIn(page, 'sh'))
      .flatMap((code) => code.split('\n'))
      .filter((line) => line.startsWith('gzlens '));
    assert.ok(lines.length > 5);
    for (const line of lines)
      assertRuns('sh', '-c', `gzlens() { "${process.execPath}" "${script}" "$@"; }; ${line}`);
  });

  itExceptOnWindows('there is no sh', "has examples in each command's help, which run", () => {
    const commands = Array.from(
      gzlens(['--help'])
        .out.split('Commands:')[1]
        .matchAll(/^ {2}([\w-]+) /gm),
      ([, name]) => name,
    );
    for (const name of new Set(commands.filter((each) => each !== 'gzlens'))) {
      const lines =
        gzlens(name === 'help' ? ['--help'] : [name, '--help']).out.match(/^ {2}gzlens .*/gm) ?? [];
      assert.ok(lines.length > 0, name);
      // The example files include a damaged one, which a search of the whole folder would report.
      for (const line of lines) {
        if (name === 'grep' || name === 'help') scratch.write('broken.gz', member(''));
        assertRuns('sh', '-c', `gzlens() { "${process.execPath}" "${script}" "$@"; }; ${line}`);
        scratch.write('broken.gz', exampleFiles['broken.gz']);
      }
    }
  });

  it('shows the JSON that is printed', () => {
    scratch.write(
      'app.log.gz',
      joinBytes(member('content\n', { name: 'a.log', mtime: 1_700_000_000 }), 'signed'),
    );
    const { out } = gzlens(['list', '--json', 'app.log.gz'], { cwd: scratch.path() });
    assert.deepEqual(JSON.parse(out), JSON.parse(examplesIn('docs/cli.md', 'json')[0]));
  });

  it('has links that lead somewhere', () => {
    const anchorsOf = (page: string) =>
      Array.from(manualPage(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
        title.toLowerCase().replaceAll(' ', '-'),
      );
    for (const page of pages)
      for (const [link, path, anchor] of manualPage(page).matchAll(
        /\]\(((?!https:)[^)#]*)(?:#([^)]+))?\)/g,
      )) {
        const target = path ? join(dirname(page), path) : page;
        assert.ok(
          existsSync(join(root, target)) && (!anchor || anchorsOf(target).includes(anchor)),
          `${page}: ${link}`,
        );
      }
  });
});
