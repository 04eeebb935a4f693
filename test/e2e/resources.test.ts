import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { noise } from '../fixtures/content';
import { join, member } from '../fixtures/gzip';
import { zip } from '../fixtures/zip';
import { endlessFile, eventually, useEmptyFolder } from './actions';
import { until, workbench } from './harness';
import { inPage, open } from './viewer';

const hostFolder = async () => `/proc/${await workbench().call(() => process.pid)}`;

/** The files of the workspace that the extension host and its threads have open. */
async function openFiles(): Promise<string[]> {
  const folder = `${await hostFolder()}/fd`;
  return readdirSync(folder)
    .map((name) => readlinkSync(`${folder}/${name}`))
    .filter((path) => path.startsWith(`${workbench().folder}/`));
}

describe('Closing tabs', () => {
  useEmptyFolder();
  before(function () {
    if (!existsSync('/proc/self/io')) this.skip();
  });

  it('in mid-scan stops the reading, and frees the file', async () => {
    await open('long.gz', endlessFile());
    await inPage('#members-2').waitFor();
    await workbench().closeAll();
    const io = `${await hostFolder()}/stat`;
    const ticks = () => Number(readFileSync(io, 'utf8').split(') ')[1].split(' ')[11]);
    await until(
      async () => {
        const before = ticks();
        await sleep(500);
        return ticks() - before < 5;
      },
      'the extension host to be idle',
      8000,
    );
    await eventually(openFiles, []);
  });

  it('of fifty files leaves none open', async () => {
    const kinds = [
      ['gz', member('text')],
      ['gz', join(member(noise(9000)), member('b'))],
      ['zip', zip({ a: 'a' })],
    ] as const;
    const paths = await Promise.all(
      Array.from({ length: 50 }, (_, index) =>
        workbench().write(`${index}.${kinds[index % 3][0]}`, kinds[index % 3][1]),
      ),
    );
    await workbench().call(async (vscode, paths) => {
      for (const path of paths)
        await vscode.commands.executeCommand('vscode.open', vscode.Uri.file(path), { preview: false });
    }, paths);
    await inPage('#members-1').waitFor();
    assert.equal(await workbench().tabs().count(), 50);
    await workbench().closeAll();
    await eventually(openFiles, []);
  });
});
