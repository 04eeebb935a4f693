import { Uri } from 'vscode';
import { commandTargets, withoutEntries } from '../commands/inputs';
import type { OverviewEditor } from '../editor/provider';
import { fileName } from '../target';
import type { WorkerClient } from '../worker-client';
import { diskFile, setUri } from './set-uri';

/** Open Rotated Logs as One. Any file of a set leads to the same tab. */
export async function openRotated(
  client: WorkerClient,
  editor: OverviewEditor,
  args: unknown[],
): Promise<void> {
  const sets = new Map<string, Uri>();
  const targets = await commandTargets(args, { title: 'Any File of the Rotated Log' }, true);
  for (const { source } of withoutEntries(targets)) {
    const file = diskFile(source);
    if (!file)
      throw new Error(`${fileName(source)} is not a file on a disk, so its rotated files cannot be found.`);
    const { name } = await client.request('rotatedSet', { path: file.fsPath });
    const set = setUri(Uri.joinPath(file, '..', name));
    sets.set(set.toString(), set);
  }
  for (const set of sets.values()) await editor.show(set);
}
