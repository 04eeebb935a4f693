// What the extension host holds, as Linux reports it.
import { readdirSync, readlinkSync } from 'node:fs';
import { member } from '../fixtures/gzip';
import { zip } from '../fixtures/zip';
import type { Workbench } from './harness';
import { logLines, members } from './viewer';

export async function hostFolder(bench: Workbench): Promise<string> {
  return `/proc/${await bench.call(() => process.pid)}`;
}

/** The files of the workspace that it and its threads have open. */
export async function openFiles(bench: Workbench): Promise<string[]> {
  const folder = `${await hostFolder(bench)}/fd`;
  return readdirSync(folder)
    .map((name) => readlinkSync(`${folder}/${name}`))
    .filter((path) => path.startsWith(`${bench.folder}/`));
}

/** Opens new files in tabs of their own: in turn a document, a page of members and a zip. */
export async function openMany(bench: Workbench, count: number, prefix = ''): Promise<void> {
  const lines = logLines(1, 20_000);
  const kinds = [
    ['gz', member(lines)],
    ['gz', members(lines, lines)],
    ['zip', zip({ a: lines })],
  ] as const;
  for (let index = 0; index < count; index++) {
    const [suffix, bytes] = kinds[index % kinds.length];
    const path = await bench.write(`${prefix}${index}.${suffix}`, bytes);
    await bench.call(
      (vscode, path) =>
        vscode.commands.executeCommand('vscode.open', vscode.Uri.file(path), { preview: false }),
      path,
    );
    const shown =
      index % kinds.length === 0 ? bench.documentLines('gzlens:') : bench.editorPage().locator('.health');
    await shown.first().waitFor();
  }
}
