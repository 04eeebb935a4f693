/** Makes a search take a file that comes in several parts once. */
import type { CancellationToken } from 'vscode';
import { fileRef, type Target } from '../target';
import { hasOurSuffix } from '../text/names';
import type { WorkerClient } from '../worker-client';

/** Whether a name such as `logs.zip.001` stands for the first cut of a compressed file or an archive. */
export function isFirstCutName(name: string): boolean {
  const stem = name.replace(/\.0+[01]$/, '');
  return stem !== name && hasOurSuffix(stem);
}

export async function withoutFurtherParts(
  client: WorkerClient,
  targets: Target[],
  token: CancellationToken,
): Promise<Target[]> {
  const pathOf = (target: Target): string | undefined => (target.entry ? undefined : fileRef(target).path);
  const paths = targets.flatMap((target) => pathOf(target) ?? []);
  const kept = new Set<string | undefined>(await client.request('oncePerWhole', { paths }, { token }));
  return targets.filter((target) => pathOf(target) === undefined || kept.has(pathOf(target)));
}
